// The walks in a recording: what `kind: field` learns from.
#pragma once

#include <vector>

#include "models/tracks.h"

namespace crowdcheck {

// One person's way through the place, at about kPaceSeconds between points.
struct ExampleWalk {
  std::vector<Vec2> points;  // At least two.
  std::vector<double> times;
  bool entered = true;  // Otherwise they were there when the recording began,
  bool left = true;     // or when it ended.

  [[nodiscard]] double speed() const;
  [[nodiscard]] Vec2 first_velocity() const;  // Both over about two seconds.
  [[nodiscard]] Vec2 last_velocity() const;
};

// A track that begins just where and when another breaks off is joined to it. Whoever goes nowhere is left out.
std::vector<ExampleWalk> walks_in(const Tracks& tracks);

// The frames from one time to another, both included, and the people who are in them.
Tracks tracks_between(const Tracks& tracks, double from, double until);

}  // namespace crowdcheck
