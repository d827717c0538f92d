// From scored pairs to groups.
#pragma once

#include <span>

#include "models/inference/groups.h"

namespace crowdcheck::grouping {

struct LinkRule {
  double link = 0.5;   // The least score of a pair that joins two groups,
  double support = 0;  // and the least mean score of all pairs between them. At 0, links simply chain.
};

// Takes the pairs from the best down. Their ids are below `count`, and a pair that is left out scores 0.
IdGroups link_pairs(std::span<const PairScore> pairs, size_t count, LinkRule rule);

}  // namespace crowdcheck::grouping
