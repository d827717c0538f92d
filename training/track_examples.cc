#include "training/track_examples.h"

#include <fmt/core.h>

#include <limits>

#include "models/sensing/detector.h"

namespace crowdcheck::training {
namespace {

constexpr double kTrainedPeople = 0.8;
constexpr size_t kFewestWindows = 100;  // With fewer, not even one in a hundred could be called rare.

void add_windows(const Tracks& tracks, TrackExamples& examples) {
  std::vector<double> due(tracks.people.size(), -std::numeric_limits<double>::infinity());
  for (const Frame& frame : tracks.frames) {
    for (const Sighting& sighting : frame.sightings) {
      double& next = due[static_cast<size_t>(sighting.person)];
      if (frame.time < next) continue;
      const std::optional<sensing::TrackWindow> window = sensing::window_at(tracks, sighting.person, frame.time);
      if (!window) continue;
      next = frame.time + kPaceSeconds - tracks.interval / 2;
      const bool trained = sighting.person < kTrainedPeople * static_cast<double>(tracks.people.size());
      const int gait = sensing::gait_of(*window);
      (trained ? examples.training : examples.held_out).add(sensing::window_inputs(*window), gait);
      if (trained) examples.training.add(sensing::window_inputs(*window, true), gait);
    }
  }
}

}  // namespace

TrackExamples track_examples(std::span<const Lesson> lessons) {
  TrackExamples examples;
  examples.training.width = examples.held_out.width = sensing::kWindowInputs;
  for (const Lesson& lesson : lessons) add_windows(lesson.tracks, examples);
  const size_t trained = examples.training.size() / 2;
  if (trained < kFewestWindows || examples.held_out.size() < kFewestWindows) {
    throw Error(fmt::format(
        "there is too little to learn from: a detector needs {} windows of {:.1f} s from the first {:.0f}% of the "
        "people and as many from the rest, and there are {} and {}",
        kFewestWindows, sensing::kWindowSeconds, 100 * kTrainedPeople, trained, examples.held_out.size()));
  }
  return examples;
}

}  // namespace crowdcheck::training
