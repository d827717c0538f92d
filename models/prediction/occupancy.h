// Forecasts occupancy maps: where people will be, on a square grid, at each predicted time.
#pragma once

#include <optional>
#include <vector>

#include "models/prediction/prediction.h"

namespace crowdcheck {

struct OccupiedCell {
  Vec2 centre;
  double probability = 0;  // The probability that someone's centre is in the cell.
  double density = 0;      // The expected number of people per square metre.
};

struct OccupancyMaps {
  double cell_metres = 0;  // The side of a cell. The grid has a corner at (0, 0).
  // For each time, the cells that any run reaches, ordered by x and then y.
  std::vector<std::vector<OccupiedCell>> maps;
};

// Maps everyone who is present, crowds included, or only `person`, which is an index into Scene::people. The memory
// used does not grow with the number of runs.
OccupancyMaps predict_occupancy(const CrowdModel& model, const Scene& scene, double cell, std::optional<size_t> person,
                                const PredictionOptions& options);

}  // namespace crowdcheck
