// Finds each person's nearest neighbours. The methods consider no other pairs, which keeps their cost linear in the
// size of the crowd.
#pragma once

#include <utility>
#include <vector>

#include "models/inference/groups/track_history.h"

namespace crowdcheck::grouping {

inline constexpr double kNeighbourRadiusMetres = 4;
inline constexpr size_t kMaxNeighbours = 16;

using NearestNeighbours = std::vector<std::vector<size_t>>;

// Lists for each person the `most` nearest others within kNeighbourRadiusMetres, as they stood `ago` steps ago. The
// nearest comes first, and ties go to the lower index. People whose track does not reach that far back are left out
// altogether.
NearestNeighbours find_nearest_neighbours(const CrowdWindow& window, size_t ago = 0, size_t most = kMaxNeighbours);

// Every pair of which one is the other's neighbour, the lower index first, in ascending order.
std::vector<std::pair<size_t, size_t>> neighbour_pairs(const NearestNeighbours& nearby);

}  // namespace crowdcheck::grouping
