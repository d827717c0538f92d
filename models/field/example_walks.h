// Extracts from a recording the walks that `kind: field` learns from.
#pragma once

#include <vector>

#include "models/recordings/tracks.h"

namespace crowdcheck {

// One person's trajectory through the place, with about kPaceSeconds between points.
struct ExampleWalk {
  std::vector<Vec2> points;  // There are at least two.
  std::vector<double> times;
  bool entered = true;  // False if the person was there when the recording began.
  bool left = true;     // False if the person was there when the recording ended.

  [[nodiscard]] double speed() const;
  [[nodiscard]] Vec2 first_velocity() const;  // This and the next are means over about two seconds.
  [[nodiscard]] Vec2 last_velocity() const;
};

// Returns the walks in a recording. A track that begins just where and when another breaks off is joined to it. People
// who end less than 2 m from their start, or move impossibly fast, are left out.
std::vector<ExampleWalk> extract_walks(const Tracks& tracks);

// Returns the frames from one time to another, both included, and the people who are in them.
Tracks tracks_between(const Tracks& tracks, double from, double until);

}  // namespace crowdcheck
