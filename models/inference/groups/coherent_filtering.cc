// Coherent filtering, as Bisagno applies it to pedestrians: two people are linked if one stays among the other's K
// nearest neighbours over d steps, and the mean cosine between their velocities exceeds lambda.
#include <algorithm>

#include "models/inference/groups/methods.h"
#include "models/inference/groups/nearest_neighbours.h"

namespace crowdcheck::grouping {

std::vector<PairScore> coherent_pairs(const CrowdWindow& window) {
  NearestNeighbours invariant = find_nearest_neighbours(window, 0, kCoherentNeighbours);
  for (size_t ago = 1; ago <= kCoherentSteps; ++ago) {
    const NearestNeighbours before = find_nearest_neighbours(window, ago, kCoherentNeighbours);
    for (size_t i = 0; i < window.size(); ++i) {
      std::erase_if(invariant[i], [&](size_t j) { return std::ranges::find(before[i], j) == before[i].end(); });
    }
  }
  std::vector<PairScore> pairs;
  for (const auto& [i, j] : neighbour_pairs(invariant)) {
    const size_t steps = std::min({window[i].steps, window[j].steps, kCoherentSteps + 1});
    double cosines = 0;
    for (size_t ago = 0; ago < steps; ++ago)
      cosines += dot(unit(window[i].velocity(ago)), unit(window[j].velocity(ago)));
    pairs.push_back(scored_pair(i, j, std::clamp((1 + cosines / steps) / 2, 0.0, 1.0)));
  }
  return pairs;
}

}  // namespace crowdcheck::grouping
