// Where people will be, on a square grid, at each predicted time.
#pragma once

#include <optional>
#include <vector>

#include "models/prediction/prediction.h"

namespace crowdcheck {

struct OccupiedCell {
  Vec2 centre;
  double probability = 0;  // That someone's centre is in it.
  double density = 0;      // The expected number of people, for each square metre.
};

struct OccupancyMaps {
  double cell = 0;                              // Metres. The grid has a corner at (0, 0).
  std::vector<std::vector<OccupiedCell>> maps;  // [time]: the cells that any run reaches, by x and then y.
};

// Of everyone who is there, crowds included, or of one of Scene::people. Memory does not grow with the runs.
OccupancyMaps predict_occupancy(const CrowdModel& model, const Scene& scene, double cell, std::optional<size_t> person,
                                const PredictionOptions& options);

}  // namespace crowdcheck
