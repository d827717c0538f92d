#include "models/inference/groups/track_history.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"

namespace crowdcheck::grouping {
namespace {

constexpr double kMaxCoordinateMetres = 1e12;
// Samples are kept about this far apart, which bounds memory at any frame rate.
constexpr double kSampleSpacingSeconds = 0.05;

void check_frame(std::optional<double> last, double time, std::span<const IdentifiedPosition> people) {
  if (!std::isfinite(time)) throw Error("the time of a frame is not a finite number");
  if (last && time <= *last) throw Error(fmt::format("time {} is not later than the last frame's, {}", time, *last));
  std::vector<int64_t> ids;
  ids.reserve(people.size());
  for (const IdentifiedPosition& person : people) {
    check_position(time, person.position);
    ids.push_back(person.id);
  }
  std::ranges::sort(ids);
  if (const auto twice = std::ranges::adjacent_find(ids); twice != ids.end()) {
    throw Error(fmt::format("id {} comes twice at time {}", *twice, time));
  }
}

void append_sample(std::vector<TimedPosition>& samples, const TimedPosition& sample) {
  if (samples.size() >= 2 && sample.time - samples[samples.size() - 2].time < kSampleSpacingSeconds) samples.pop_back();
  samples.push_back(sample);
  // One sample stays at or before the window's start, to interpolate from.
  const double start = sample.time - kWindowSteps * kStepSeconds;
  const auto inside = std::ranges::upper_bound(samples, start, {}, &TimedPosition::time);
  if (inside != samples.begin() && inside != samples.end()) samples.erase(samples.begin(), inside - 1);
}

RecentTrack resample_recent_track(int64_t id, std::span<const TimedPosition> samples) {
  RecentTrack track;
  track.id = id;
  track.positions[0] = samples.back().position;
  size_t later = samples.size() - 1;
  while (later > 0 && track.steps < kWindowSteps) {
    const double time = samples.back().time - (track.steps + 1) * kStepSeconds;
    if (time < samples.front().time - kTimeToleranceSeconds) break;
    while (later > 1 && samples[later - 1].time > time) --later;
    track.positions[++track.steps] = position_between(samples[later - 1], samples[later], time);
  }
  return track;
}

}  // namespace

Vec2 position_between(const TimedPosition& earlier, const TimedPosition& later, double time) {
  if (time <= earlier.time) return earlier.position;
  if (time >= later.time) return later.position;
  return earlier.position + (time - earlier.time) / (later.time - earlier.time) * (later.position - earlier.position);
}

void check_position(double time, Vec2 at) {
  if (std::abs(at.x) <= kMaxCoordinateMetres && std::abs(at.y) <= kMaxCoordinateMetres) return;
  throw Error(fmt::format("the position ({}, {}) at time {} is not within {:g} m of the origin", at.x, at.y, time,
                          kMaxCoordinateMetres));
}

void TrackHistory::add(double time, std::span<const IdentifiedPosition> people) {
  check_frame(now_, time, people);
  now_ = time;
  std::erase_if(samples_, [&](const auto& entry) {
    return time - entry.second.back().time > kMaxGapSeconds + kTimeToleranceSeconds;
  });
  for (const IdentifiedPosition& person : people) append_sample(samples_[person.id], {time, person.position});
}

CrowdWindow TrackHistory::window() const {
  CrowdWindow window;
  for (const auto& [id, samples] : samples_) {
    if (samples.back().time == now_) window.push_back(resample_recent_track(id, samples));
  }
  return window;
}

size_t TrackHistory::sample_count() const {
  size_t count = 0;
  for (const auto& [id, samples] : samples_) count += samples.size();
  return count;
}

CrowdWindow crowd_window_at(const Tracks& tracks, size_t frame, double look_back) {
  const double start = tracks.frames.at(frame).time - look_back - kTimeToleranceSeconds;
  size_t first = frame;
  while (first > 0 && tracks.frames[first - 1].time >= start) --first;
  TrackHistory history;
  std::vector<IdentifiedPosition> people;
  for (size_t k = first; k <= frame; ++k) {
    people.clear();
    for (const PersonSighting& sighting : tracks.frames[k].sightings)
      people.push_back({sighting.person, sighting.position});
    history.add(tracks.frames[k].time, people);
  }
  return history.window();
}

}  // namespace crowdcheck::grouping
