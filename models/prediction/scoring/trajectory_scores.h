// Distances between two trajectories, and scores of how well many runs forecast one. Lengths are in metres.
#pragma once

#include <span>
#include <vector>

#include "base/vec2.h"

namespace crowdcheck {

// The positions at evenly spaced times. Two trajectories that are compared have the same times, and at least one.
using TrajectoryView = std::span<const Vec2>;

// Returns the mean distance between simultaneous points, which is the average displacement error (ADE).
double average_distance(TrajectoryView a, TrajectoryView b);

// Returns the dynamic time warping distance: the least sum of distances over a monotone matching of all the points,
// divided by the number of times. It is at most the average distance.
double time_warping_distance(TrajectoryView a, TrajectoryView b);

// Returns the modified Hausdorff distance of the first 1, 2, ... points. It is the greater of the two trajectories'
// mean distances to the nearest point of the other.
std::vector<double> hausdorff_distances(TrajectoryView a, TrajectoryView b);

// Returns the least distance between two people who walk straight from each point to the next.
double closest_approach(TrajectoryView a, TrajectoryView b);

// Copies each run's position at one time into `positions`, which has an entry for each run. `runs` is [run][time].
void gather_positions(TrajectoryView runs, size_t time, std::span<Vec2> positions);

// For the negative log-probability, the runs' positions at one time are smoothed by a Gaussian kernel. The kernel does
// not depend on the model, and is wider at later times, since the runs are sparser there. The probability is that of a
// square cell at the true position.
inline constexpr double kProbabilityCellMetres = 0.15;
inline constexpr double kMinCellProbability = 1e-6;
inline constexpr double kKernelDeviationMetres = 0.05;
inline constexpr double kKernelGrowth = 0.04;  // In metres per second.
double negative_log_probability(std::span<const Vec2> positions, Vec2 truth, double seconds);

// Returns one run's term of the energy score, E|X - y| - E|X - X'| / 2, given its distances to the truth y and to
// another run X'.
inline double energy_score_term(double to_truth, double to_other_run) { return to_truth - to_other_run / 2; }

// Returns the energy score of the runs' positions at one time. Each run is compared with the one before it, and the
// first with the last.
double position_energy_score(std::span<const Vec2> positions, Vec2 truth);

// Returns the share of the positions that are nearer to `centre` than the truth is. If that is below q, the truth is in
// the smallest disc round `centre` that holds a share q of them.
double share_nearer(std::span<const Vec2> positions, Vec2 centre, Vec2 truth);

}  // namespace crowdcheck
