// Each person's nearest neighbours. The methods weigh no other pairs, which keeps their cost linear in the crowd.
#pragma once

#include <utility>
#include <vector>

#include "models/inference/groups/window.h"

namespace crowdcheck::grouping {

inline constexpr double kReachMetres = 4;
inline constexpr size_t kMostNeighbours = 16;

using Nearby = std::vector<std::vector<size_t>>;

// For each person, the `most` nearest others within kReachMetres, `ago` steps ago: nearest first, and the lower index
// of two as near. Those whose trail is shorter have no neighbours and are none.
Nearby find_nearby(const Window& window, size_t ago = 0, size_t most = kMostNeighbours);

// Every pair of which one is the other's neighbour, the lower index first, in ascending order.
std::vector<std::pair<size_t, size_t>> nearby_pairs(const Nearby& nearby);

}  // namespace crowdcheck::grouping
