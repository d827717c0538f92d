#include "models/prediction/forecast_windows.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "models/recordings/observed_people.h"

namespace crowdcheck {
namespace {

// Copies only the frames of the last `seconds` up to `frame`, so that a forecast cannot use anything else.
Tracks observed_frames(const Tracks& tracks, size_t frame, double seconds) {
  size_t first = frame;
  while (first > 0 && tracks.frames[frame].time - tracks.frames[first - 1].time < seconds + tracks.interval / 2)
    --first;
  std::vector<int> in_view;
  for (size_t k = first; k <= frame; ++k) {
    for (const PersonSighting& sighting : tracks.frames[k].sightings) in_view.push_back(sighting.person);
  }
  std::ranges::sort(in_view);
  in_view.erase(std::unique(in_view.begin(), in_view.end()), in_view.end());

  Tracks seen = {{}, {}, tracks.interval, tracks.has_velocity, tracks.has_pressure, tracks.groups_known};
  for (const int person : in_view) seen.people.push_back(tracks.people[static_cast<size_t>(person)]);
  for (size_t k = first; k <= frame; ++k) {
    for (PersonSighting& sighting : seen.frames.emplace_back(tracks.frames[k]).sightings) {
      sighting.person = static_cast<int>(std::ranges::lower_bound(in_view, sighting.person) - in_view.begin());
    }
  }
  return seen;
}

std::vector<ForecastWindow::GroundTruth> ground_truths_at(const Tracks& tracks, size_t frame,
                                                          const ForecastProtocol& protocol) {
  std::vector<ForecastWindow::GroundTruth> ground_truths;
  const Frame& now = tracks.frames[frame];
  for (size_t index = 0; index < now.sightings.size(); ++index) {
    std::vector<Vec2> trajectory;
    for (int sample = 1 - protocol.observed_samples; sample <= protocol.predicted_samples; ++sample) {
      const std::optional<Vec2> at =
          position_at(tracks, now.sightings[index].person, now.time + sample * protocol.interval_seconds);
      if (!at) break;
      if (sample > 0) trajectory.push_back(*at);
    }
    if (std::ssize(trajectory) == protocol.predicted_samples) ground_truths.push_back({index, std::move(trajectory)});
  }
  return ground_truths;
}

}  // namespace

void validate(const ForecastProtocol& protocol) {
  constexpr int kMaxSamples = 1000;
  if (protocol.observed_samples < 2 || protocol.observed_samples > kMaxSamples) {
    throw Error(fmt::format("--seen must be from 2 to {} samples, not {}", kMaxSamples, protocol.observed_samples));
  }
  if (protocol.predicted_samples < 1 || protocol.predicted_samples > kMaxSamples) {
    throw Error(
        fmt::format("--predicted must be from 1 to {} samples, not {}", kMaxSamples, protocol.predicted_samples));
  }
  if (!(protocol.interval_seconds >= 0.01 && protocol.interval_seconds <= kStepRange.most)) {
    throw Error(
        fmt::format("--every must be from 0.01 to {} seconds, not {}", kStepRange.most, protocol.interval_seconds));
  }
}

std::vector<ForecastWindow> cut_forecast_windows(const Tracks& tracks, const ForecastProtocol& protocol) {
  std::vector<ForecastWindow> forecast_windows;
  for (size_t frame = 0; frame < tracks.frames.size(); ++frame) {
    const double time = tracks.frames[frame].time;
    if (!forecast_windows.empty() &&
        time - forecast_windows.back().time < protocol.interval_seconds - tracks.interval / 2)
      continue;
    std::vector<ForecastWindow::GroundTruth> ground_truths = ground_truths_at(tracks, frame, protocol);
    if (ground_truths.empty()) continue;
    Tracks seen = observed_frames(tracks, frame, (protocol.observed_samples - 1) * protocol.interval_seconds);
    std::unordered_set<std::string> ids;
    for (const TrackedPerson& person : seen.people) ids.insert(person.id);
    infer_groups(seen, seen.frames.size() - 1, ids);
    forecast_windows.push_back({time, observed_people(seen, seen.frames.size() - 1), std::move(ground_truths)});
  }
  return forecast_windows;
}

Scene scene_for_window(const Scene& place, const ForecastWindow& window) {
  Scene scene = place;
  std::erase_if(scene.people, [](const Person& person) { return person.observed; });
  scene.people.insert(scene.people.begin(), window.people.begin(), window.people.end());
  return scene;
}

size_t count_person_windows(const RecordedSite& site) {
  size_t count = 0;
  for (const ForecastWindow& window : site.forecast_windows) count += window.ground_truths.size();
  return count;
}

}  // namespace crowdcheck
