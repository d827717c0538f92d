// Solves the sparse assignment problem, in which only the listed pairs of a row and a column may be chosen.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace crowdcheck {

struct AssignmentEdge {
  size_t column = 0;
  // The cost must be finite. Leaving a row without a column costs 0, so only a negative cost is worth taking.
  double cost = 0;
};

// Returns each row's column, if it gets one, such that no column is used twice and the total cost is least. `edges` has
// a list for each row.
//
// This is the Hungarian method by shortest augmenting paths (Jonker and Volgenant 1987). A path follows edges, so it
// stays within one connected part of the problem. The time is O(n^3) in the size of a part and linear in their number.
std::vector<std::optional<size_t>> min_cost_assignment(const std::vector<std::vector<AssignmentEdge>>& edges,
                                                       size_t columns);

}  // namespace crowdcheck
