// Finds a few representative trajectories of one person, called modes, by clustering many runs.
//
// The clustering is k-medians, since a forecast is judged by distances and not by their squares. Two trajectories are
// compared at their middle and last points. The first centres are drawn by k-means++ (Arthur and Vassilvitskii 2007),
// and each round takes one step of Weiszfeld's iteration toward each cluster's median.
#pragma once

#include <span>
#include <vector>

#include "base/random.h"

namespace crowdcheck {

struct TrajectoryMode {
  double weight = 0;  // The share of the runs that are nearest to it.
  std::vector<Vec2> trajectory;
};

// `trajectories` is [run][time], with at least one run of `times` points. Returns exactly `count` modes, the likeliest
// first. If the runs have fewer distinct trajectories, the likeliest mode is repeated with weight 0.
std::vector<TrajectoryMode> cluster_trajectories(std::span<const Vec2> trajectories, size_t times, size_t count,
                                                 RandomStream random);

}  // namespace crowdcheck
