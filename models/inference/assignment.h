// The assignment problem, for costs that have been gated: only the pairs that are listed may be chosen.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace crowdcheck {

struct AssignmentOffer {
  size_t column = 0;
  double cost = 0;  // Finite. Leaving a row without a column costs 0, so only a negative cost is worth taking.
};

// For each row its column, if any: no column twice, and the least total cost. `offers` has a list for each row.
//
// The Hungarian method by shortest augmenting paths (Jonker and Volgenant 1987). A path follows offers, so it stays
// within one connected part of the problem: the time is O(n^3) in the size of a part and linear in their number.
std::vector<std::optional<size_t>> cheapest_assignment(const std::vector<std::vector<AssignmentOffer>>& offers,
                                                       size_t columns);

}  // namespace crowdcheck
