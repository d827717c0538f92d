// Joins scored pairs into groups, by agglomerative clustering.
#pragma once

#include <span>

#include "models/inference/groups/group_inference.h"

namespace crowdcheck::grouping {

struct LinkageThresholds {
  double min_link_score = 0.5;  // The least score of a pair that can join two groups.
  double min_mean_score = 0;    // The least mean score of all pairs between the two. At 0, links simply chain.
};

// Goes through the pairs from the highest score down. All ids must be below `count`, and a pair that is left out scores
// 0.
IdGroups link_pairs(std::span<const PairScore> pairs, size_t count, LinkageThresholds thresholds);

}  // namespace crowdcheck::grouping
