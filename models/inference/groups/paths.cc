#include "models/inference/groups/paths.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"

namespace crowdcheck::grouping {
namespace {

constexpr double kLongestRecordingSeconds = 1e12;

// Appends the steps between two positions that the track does not have yet.
void extend_path(Path& path, const Fix& from, const Fix& to) {
  auto step = static_cast<int64_t>(std::ceil((from.time - kSlackSeconds) / kStepSeconds));
  if (!path.empty()) step = std::max(step, path.back().step + 1);
  for (; step * kStepSeconds <= to.time + kSlackSeconds; ++step) {
    path.push_back({step, position_between(from, to, step * kStepSeconds)});
  }
}

}  // namespace

Paths resample(const Tracks& tracks) {
  Paths paths(tracks.people.size());
  std::vector<std::optional<Fix>> latest(tracks.people.size());
  for (const Frame& frame : tracks.frames) {
    const double time = frame.time - tracks.frames.front().time;
    if (!(time <= kLongestRecordingSeconds)) {
      throw Error(fmt::format("time {} is not within {:g} s of the first frame", frame.time, kLongestRecordingSeconds));
    }
    for (const Sighting& sighting : frame.sightings) {
      check_position(frame.time, sighting.at);
      const Fix fix = {time, sighting.at};
      std::optional<Fix>& last = latest[sighting.person];
      const bool bridged = last && time - last->time <= kLongestGapSeconds + kSlackSeconds;
      extend_path(paths[sighting.person], bridged ? *last : fix, fix);
      last = fix;
    }
  }
  return paths;
}

void for_each_window(const Paths& paths, const std::function<void(const Window&)>& visit) {
  std::map<int64_t, std::vector<std::pair<size_t, size_t>>> in_view;  // By step: who, and how far along their path.
  for (size_t person = 0; person < paths.size(); ++person) {
    for (size_t k = 0; k < paths[person].size(); ++k) in_view[paths[person][k].step].emplace_back(person, k);
  }
  Window window;
  for (const auto& [step, people] : in_view) {
    window.clear();
    for (const auto& [person, k] : people) {
      Trail& trail = window.emplace_back();
      trail.id = static_cast<int64_t>(person);
      for (size_t ago = 0; ago <= std::min(k, kWindowSteps); ++ago) {
        const Waypoint& waypoint = paths[person][k - ago];
        if (waypoint.step + static_cast<int64_t>(ago) != step) break;
        trail.at[ago] = waypoint.at;
        trail.steps = ago;
      }
    }
    visit(window);
  }
}

std::vector<std::pair<Vec2, Vec2>> shared_steps(const Path& first, const Path& second) {
  std::vector<std::pair<Vec2, Vec2>> shared;
  if (first.empty() || second.empty()) return shared;
  auto a = std::ranges::lower_bound(first, second.front().step, {}, &Waypoint::step);
  auto b = std::ranges::lower_bound(second, first.front().step, {}, &Waypoint::step);
  while (a != first.end() && b != second.end()) {
    const int64_t step = std::min(a->step, b->step);
    if (a->step == b->step) shared.emplace_back(a->at, b->at);
    if (a->step == step) ++a;
    if (b->step == step) ++b;
  }
  return shared;
}

}  // namespace crowdcheck::grouping
