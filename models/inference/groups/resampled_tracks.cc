#include "models/inference/groups/resampled_tracks.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"

namespace crowdcheck::grouping {
namespace {

constexpr double kMaxRecordingSeconds = 1e12;

// Appends the steps between two positions that the track does not have yet.
void extend_track(ResampledTrack& track, const TimedPosition& from, const TimedPosition& to) {
  auto step = static_cast<int64_t>(std::ceil((from.time - kTimeToleranceSeconds) / kStepSeconds));
  if (!track.empty()) step = std::max(step, track.back().step + 1);
  for (; step * kStepSeconds <= to.time + kTimeToleranceSeconds; ++step) {
    track.push_back({step, position_between(from, to, step * kStepSeconds)});
  }
}

}  // namespace

ResampledTracks resample(const Tracks& tracks) {
  ResampledTracks resampled(tracks.people.size());
  std::vector<std::optional<TimedPosition>> latest(tracks.people.size());
  for (const Frame& frame : tracks.frames) {
    const double time = frame.time - tracks.frames.front().time;
    if (!(time <= kMaxRecordingSeconds)) {
      throw Error(fmt::format("time {} is not within {:g} s of the first frame", frame.time, kMaxRecordingSeconds));
    }
    for (const PersonSighting& sighting : frame.sightings) {
      check_position(frame.time, sighting.position);
      const TimedPosition current = {time, sighting.position};
      std::optional<TimedPosition>& last = latest[sighting.person];
      const bool bridged = last && time - last->time <= kMaxGapSeconds + kTimeToleranceSeconds;
      extend_track(resampled[sighting.person], bridged ? *last : current, current);
      last = current;
    }
  }
  return resampled;
}

void for_each_window(const ResampledTracks& resampled, const std::function<void(const CrowdWindow&)>& visit) {
  std::map<int64_t, std::vector<std::pair<size_t, size_t>>> in_view;  // By step: who, and how far along their path.
  for (size_t person = 0; person < resampled.size(); ++person) {
    for (size_t k = 0; k < resampled[person].size(); ++k) in_view[resampled[person][k].step].emplace_back(person, k);
  }
  CrowdWindow window;
  for (const auto& [step, people] : in_view) {
    window.clear();
    for (const auto& [person, k] : people) {
      RecentTrack& track = window.emplace_back();
      track.id = static_cast<int64_t>(person);
      for (size_t ago = 0; ago <= std::min(k, kWindowSteps); ++ago) {
        const TrackSample& sample = resampled[person][k - ago];
        if (sample.step + static_cast<int64_t>(ago) != step) break;
        track.positions[ago] = sample.position;
        track.steps = ago;
      }
    }
    visit(window);
  }
}

std::vector<std::pair<Vec2, Vec2>> shared_steps(const ResampledTrack& first, const ResampledTrack& second) {
  std::vector<std::pair<Vec2, Vec2>> shared;
  if (first.empty() || second.empty()) return shared;
  auto a = std::ranges::lower_bound(first, second.front().step, {}, &TrackSample::step);
  auto b = std::ranges::lower_bound(second, first.front().step, {}, &TrackSample::step);
  while (a != first.end() && b != second.end()) {
    const int64_t step = std::min(a->step, b->step);
    if (a->step == b->step) shared.emplace_back(a->position, b->position);
    if (a->step == step) ++a;
    if (b->step == step) ++b;
  }
  return shared;
}

}  // namespace crowdcheck::grouping
