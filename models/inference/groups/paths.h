// A whole recording, resampled to the step of the windows.
#pragma once

#include <functional>
#include <vector>

#include "models/inference/groups/window.h"

namespace crowdcheck::grouping {

struct Waypoint {
  int64_t step = 0;  // From the first frame.
  Vec2 at;
};

using Path = std::vector<Waypoint>;  // By ascending step. Steps are missing where someone was long out of view.
using Paths = std::vector<Path>;     // By index into Tracks::people.

Paths resample(const Tracks& tracks);

// Visits, in order, each step at which somebody is in view. The ids in the window are indices into the paths.
void for_each_window(const Paths& paths, const std::function<void(const Window&)>& visit);

// Where two people were at the steps when both were in view.
std::vector<std::pair<Vec2, Vec2>> shared_steps(const Path& first, const Path& second);

}  // namespace crowdcheck::grouping
