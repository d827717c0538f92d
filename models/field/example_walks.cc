#include "models/field/example_walks.h"

#include <algorithm>
#include <optional>

#include "simulator/scene/scene.h"

namespace crowdcheck {
namespace {

constexpr size_t kEndPoints = 5;
constexpr double kMinWalkMetres = 2;  // The distance from the first point to the last.
constexpr double kJoinMetres = 0.5;   // The distance from where the broken track was heading.

// A walk that is still being read.
struct PartialWalk {
  ExampleWalk walk;
  size_t last_frame = 0;
};

// Returns the walk that a newly seen person continues, among those that broke off in the previous frame.
std::optional<size_t> continued_walk(const std::vector<PartialWalk>& walks, const std::vector<size_t>& broken_off,
                                     Vec2 at, double time) {
  std::optional<size_t> best;
  double least = kJoinMetres;
  for (const size_t index : broken_off) {
    const auto& [points, times, entered, left] = walks[index].walk;
    const size_t last = points.size() - 1;
    if (last == 0 || times[last] == time) continue;
    const double onward = (time - times[last]) / (times[last] - times[last - 1]);
    const double miss = norm(points[last] + onward * (points[last] - points[last - 1]) - at);
    if (miss < least) std::tie(best, least) = std::pair(index, miss);
  }
  return best;
}

std::vector<PartialWalk> joined_tracks(const Tracks& tracks) {
  std::vector<size_t> last_frames(tracks.people.size());
  for (size_t frame = 0; frame < tracks.frames.size(); ++frame) {
    for (const PersonSighting& seen : tracks.frames[frame].sightings)
      last_frames[static_cast<size_t>(seen.person)] = frame;
  }
  std::vector<PartialWalk> walks;
  std::vector<std::optional<size_t>> walk_of(tracks.people.size());
  std::vector<size_t> broken_off;
  for (size_t frame = 0; frame < tracks.frames.size(); ++frame) {
    const double time = tracks.frames[frame].time;
    std::vector<size_t> ending;
    for (const PersonSighting& seen : tracks.frames[frame].sightings) {
      std::optional<size_t>& index = walk_of[static_cast<size_t>(seen.person)];
      if (!index) index = continued_walk(walks, broken_off, seen.position, time);
      if (!index) {
        index = walks.size();
        walks.emplace_back().walk.entered = frame > 0;
      }
      PartialWalk& partial = walks[*index];
      partial.walk.points.push_back(seen.position);
      partial.walk.times.push_back(time);
      partial.last_frame = frame;
      if (last_frames[static_cast<size_t>(seen.person)] == frame) ending.push_back(*index);
    }
    broken_off = std::move(ending);
  }
  return walks;
}

// Keeps points about a pace apart, since at a high frame rate sway and jitter would swamp the steps.
ExampleWalk thinned(const ExampleWalk& walk) {
  ExampleWalk thin = {{}, {}, walk.entered, walk.left};
  for (size_t k = 0; k < walk.points.size(); ++k) {
    if (k > 0 && walk.times[k] - thin.times.back() < 0.9 * kPaceSeconds) continue;
    thin.points.push_back(walk.points[k]);
    thin.times.push_back(walk.times[k]);
  }
  return thin;
}

}  // namespace

double ExampleWalk::speed() const {
  double metres = 0;
  for (size_t k = 1; k < points.size(); ++k) metres += norm(points[k] - points[k - 1]);
  return metres / (times.back() - times.front());
}

Vec2 ExampleWalk::first_velocity() const {
  const size_t later = std::min(kEndPoints, points.size() - 1);
  return (points[later] - points.front()) / (times[later] - times.front());
}

Vec2 ExampleWalk::last_velocity() const {
  const size_t earlier = points.size() - 1 - std::min(kEndPoints, points.size() - 1);
  return (points.back() - points[earlier]) / (times.back() - times[earlier]);
}

std::vector<ExampleWalk> extract_walks(const Tracks& tracks) {
  std::vector<ExampleWalk> walks;
  for (PartialWalk& partial : joined_tracks(tracks)) {
    partial.walk.left = partial.last_frame + 1 < tracks.frames.size();
    ExampleWalk walk = thinned(partial.walk);
    if (norm(walk.points.back() - walk.points.front()) < kMinWalkMetres || walk.speed() > kSpeedRange.most) continue;
    walks.push_back(std::move(walk));
  }
  return walks;
}

Tracks tracks_between(const Tracks& tracks, double from, double until) {
  constexpr double kRounding = 1e-6;
  Tracks part = {{}, {}, tracks.interval, tracks.has_velocity, tracks.has_pressure, tracks.groups_known};
  std::vector<int> renumbered(tracks.people.size(), -1);
  for (const Frame& frame : tracks.frames) {
    if (frame.time < from - kRounding || frame.time > until + kRounding) continue;
    std::vector<PersonSighting>& sightings = part.frames.emplace_back(frame).sightings;
    for (PersonSighting& seen : sightings) {
      int& number = renumbered[static_cast<size_t>(seen.person)];
      if (number < 0) {
        number = static_cast<int>(part.people.size());
        part.people.push_back(tracks.people[static_cast<size_t>(seen.person)]);
      }
      seen.person = number;
    }
    std::ranges::sort(sightings, {}, &PersonSighting::person);
  }
  return part;
}

}  // namespace crowdcheck
