// The forecasts that `crowdcheck predict` gives: the trajectories of independent runs, or a few modes for each person.
// occupancy.h has its maps of where people will be.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "models/prediction/trajectory_samples.h"

namespace crowdcheck {

struct PredictionOptions {
  TrajectoryRequest request;
  std::optional<int> threads;
  // The callback is called on one thread at a time, and may throw to stop the work.
  std::function<void(double fraction)> on_progress;
};

struct PredictedTrajectory {
  std::string id;
  // The index of the first point's time. A person who arrives later or leaves has points only for the times at which
  // they are present.
  size_t first_time = 0;
  std::vector<Vec2> points;
  std::optional<double> weight;  // For a mode, the share of the runs that it stands for.
};

// The trajectories of one run, or everyone's mode of one rank.
using PredictedSample = std::vector<PredictedTrajectory>;

// Throws Error if the positions of so many people would not fit in memory.
void require_memory_for(const TrajectoryRequest& request, double people);

// Splits the request's runs into consecutive chunks of at most `runs`, and calls `job` for each on several threads.
void for_each_run_chunk(const PredictionOptions& options, size_t runs,
                        const std::function<void(const TrajectoryRequest&)>& job);

// Returns the requested runs, with everyone in them, crowds included. At a time between two states, a person is present
// if they are in both states.
std::vector<PredictedSample> predict_samples(const CrowdModel& model, const Scene& scene,
                                             const PredictionOptions& options);

// Returns `count` modes for each of Scene::people, the likeliest first. A person who has left stays at their last
// position.
std::vector<PredictedSample> predict_modes(const CrowdModel& model, const Scene& scene, size_t count,
                                           const PredictionOptions& options);

}  // namespace crowdcheck
