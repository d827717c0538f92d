// A few representative futures of one person, condensed from many runs.
//
// They are k-medians, since a forecast is judged by distances and not by their squares. Two paths are compared at their
// middle and last points. The seeds are drawn by k-means++ (Arthur and Vassilvitskii 2007), and each round takes one
// step of Weiszfeld's iteration toward each cluster's median.
#pragma once

#include <span>
#include <vector>

#include "base/random.h"

namespace crowdcheck {

struct PathMode {
  double weight = 0;  // The share of the runs that are nearest to it.
  std::vector<Vec2> path;
};

// `paths` holds at least one run of `times` points, run after run. Gives exactly `count` modes, the likeliest first. If
// the runs have fewer different paths, some are repeated with weight 0.
std::vector<PathMode> condense_paths(std::span<const Vec2> paths, size_t times, size_t count, RandomStream random);

}  // namespace crowdcheck
