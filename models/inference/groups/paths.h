// The tracks of a whole recording, resampled to the time step that group inference uses.
#pragma once

#include <functional>
#include <vector>

#include "models/inference/groups/window.h"

namespace crowdcheck::grouping {

struct Waypoint {
  int64_t step = 0;  // Counted from the first frame.
  Vec2 at;
};

// In ascending order of step. Steps are missing where the person was long out of view.
using Path = std::vector<Waypoint>;
using Paths = std::vector<Path>;  // Indexed as Tracks::people is.

Paths resample(const Tracks& tracks);

// Visits, in order, each step at which somebody is in view. The ids in the window are indices into the tracks.
void for_each_window(const Paths& paths, const std::function<void(const Window&)>& visit);

// The positions of two people at each step at which both were in view.
std::vector<std::pair<Vec2, Vec2>> shared_steps(const Path& first, const Path& second);

}  // namespace crowdcheck::grouping
