#include "training/detector/track_examples.h"

#include <fmt/core.h>

#include <limits>

#include "models/sensing/anomaly/anomaly_detector.h"

namespace crowdcheck::training {
namespace {

constexpr double kTrainedPeopleShare = 0.8;
constexpr size_t kMinWindows = 100;  // With fewer, not even one in a hundred could be called rare.

void add_windows(const Tracks& tracks, TrackExamples& examples) {
  std::vector<double> due(tracks.people.size(), -std::numeric_limits<double>::infinity());
  for (const Frame& frame : tracks.frames) {
    for (const PersonSighting& sighting : frame.sightings) {
      double& next = due[static_cast<size_t>(sighting.person)];
      if (frame.time < next) continue;
      const std::optional<sensing::TrackWindow> window = sensing::track_window_at(tracks, sighting.person, frame.time);
      if (!window) continue;
      next = frame.time + kPaceSeconds - tracks.interval / 2;
      const bool trained = sighting.person < kTrainedPeopleShare * static_cast<double>(tracks.people.size());
      const int gait = sensing::gait_of(*window);
      (trained ? examples.training : examples.held_out).add(sensing::window_inputs(*window), gait);
      if (trained) examples.training.add(sensing::window_inputs(*window, true), gait);
    }
  }
}

}  // namespace

TrackExamples track_examples(std::span<const TrainingRecording> recordings) {
  TrackExamples examples;
  examples.training.width = examples.held_out.width = sensing::kWindowInputs;
  for (const TrainingRecording& recording : recordings) add_windows(recording.tracks, examples);
  const size_t trained = examples.training.size() / 2;
  if (trained < kMinWindows || examples.held_out.size() < kMinWindows) {
    throw Error(fmt::format(
        "there is too little to learn from: a detector needs {} windows of {:.1f} s from the first {:.0f}% of the "
        "people and as many from the rest, and there are {} and {}",
        kMinWindows, sensing::kWindowSeconds, 100 * kTrainedPeopleShare, trained, examples.held_out.size()));
  }
  return examples;
}

}  // namespace crowdcheck::training
