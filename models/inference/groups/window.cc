#include "models/inference/groups/window.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"

namespace crowdcheck::grouping {
namespace {

constexpr double kFarthestMetres = 1e12;
// Samples are kept about this far apart, which bounds memory at any frame rate.
constexpr double kFixSpacingSeconds = 0.05;

void check_frame(std::optional<double> last, double time, std::span<const PersonAt> people) {
  if (!std::isfinite(time)) throw Error("the time of a frame is not a finite number");
  if (last && time <= *last) throw Error(fmt::format("time {} is not later than the last frame's, {}", time, *last));
  std::vector<int64_t> ids;
  ids.reserve(people.size());
  for (const PersonAt& person : people) {
    check_position(time, person.at);
    ids.push_back(person.id);
  }
  std::ranges::sort(ids);
  if (const auto twice = std::ranges::adjacent_find(ids); twice != ids.end()) {
    throw Error(fmt::format("id {} comes twice at time {}", *twice, time));
  }
}

void append_fix(std::vector<Fix>& fixes, const Fix& fix) {
  if (fixes.size() >= 2 && fix.time - fixes[fixes.size() - 2].time < kFixSpacingSeconds) fixes.pop_back();
  fixes.push_back(fix);
  // One sample stays at or before the window's start, to interpolate from.
  const double start = fix.time - kWindowSteps * kStepSeconds;
  const auto inside = std::ranges::upper_bound(fixes, start, {}, &Fix::time);
  if (inside != fixes.begin() && inside != fixes.end()) fixes.erase(fixes.begin(), inside - 1);
}

Trail resampled_trail(int64_t id, std::span<const Fix> fixes) {
  Trail trail;
  trail.id = id;
  trail.at[0] = fixes.back().at;
  size_t later = fixes.size() - 1;
  while (later > 0 && trail.steps < kWindowSteps) {
    const double time = fixes.back().time - (trail.steps + 1) * kStepSeconds;
    if (time < fixes.front().time - kSlackSeconds) break;
    while (later > 1 && fixes[later - 1].time > time) --later;
    trail.at[++trail.steps] = position_between(fixes[later - 1], fixes[later], time);
  }
  return trail;
}

}  // namespace

Vec2 position_between(const Fix& earlier, const Fix& later, double time) {
  if (time <= earlier.time) return earlier.at;
  if (time >= later.time) return later.at;
  return earlier.at + (time - earlier.time) / (later.time - earlier.time) * (later.at - earlier.at);
}

void check_position(double time, Vec2 at) {
  if (std::abs(at.x) <= kFarthestMetres && std::abs(at.y) <= kFarthestMetres) return;
  throw Error(fmt::format("the position ({}, {}) at time {} is not within {:g} m of the origin", at.x, at.y, time,
                          kFarthestMetres));
}

void History::add(double time, std::span<const PersonAt> people) {
  check_frame(now_, time, people);
  now_ = time;
  std::erase_if(
      fixes_, [&](const auto& entry) { return time - entry.second.back().time > kLongestGapSeconds + kSlackSeconds; });
  for (const PersonAt& person : people) append_fix(fixes_[person.id], {time, person.at});
}

Window History::window() const {
  Window window;
  for (const auto& [id, fixes] : fixes_) {
    if (fixes.back().time == now_) window.push_back(resampled_trail(id, fixes));
  }
  return window;
}

size_t History::fixes_held() const {
  size_t count = 0;
  for (const auto& [id, fixes] : fixes_) count += fixes.size();
  return count;
}

Window window_at(const Tracks& tracks, size_t frame, double look_back) {
  const double start = tracks.frames.at(frame).time - look_back - kSlackSeconds;
  size_t first = frame;
  while (first > 0 && tracks.frames[first - 1].time >= start) --first;
  History history;
  std::vector<PersonAt> people;
  for (size_t k = first; k <= frame; ++k) {
    people.clear();
    for (const Sighting& sighting : tracks.frames[k].sightings) people.push_back({sighting.person, sighting.at});
    history.add(tracks.frames[k].time, people);
  }
  return history.window();
}

}  // namespace crowdcheck::grouping
