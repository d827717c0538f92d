// Tests the sparse assignment against a search of every possibility.
#include "models/inference/tracking/assignment.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "base/random.h"

namespace crowdcheck {
namespace {

using EdgeLists = std::vector<std::vector<AssignmentEdge>>;

double cheapest_by_brute_force(const EdgeLists& edges, size_t row, unsigned used) {
  if (row == edges.size()) return 0;
  double best = cheapest_by_brute_force(edges, row + 1, used);
  for (const auto& [column, cost] : edges[row]) {
    const unsigned bit = 1U << column;
    if ((used & bit) == 0) best = std::min(best, cost + cheapest_by_brute_force(edges, row + 1, used | bit));
  }
  return best;
}

// Returns a problem of random size and density. With `whole`, the costs are whole numbers, which makes ties likely.
EdgeLists random_edges(RandomStream& random, size_t columns, bool whole) {
  EdgeLists edges(static_cast<size_t>(random.uniform(0, 7)));
  const double density = random.uniform();
  for (auto& row : edges) {
    for (size_t column = 0; column < columns; ++column) {
      const double cost = random.uniform(-4, 1);
      if (random.uniform() < density) row.push_back({column, whole ? std::round(cost) : cost});
    }
  }
  return edges;
}

TEST(Assignment, IsAsCheapAsBruteForce) {
  RandomStream random(run_key(1, 0), 0);
  for (int trial = 0; trial < 2000; ++trial) {
    const auto columns = static_cast<size_t>(random.uniform(0, 7));
    const EdgeLists edges = random_edges(random, columns, trial % 2 == 0);
    const std::vector<std::optional<size_t>> chosen = min_cost_assignment(edges, columns);
    double total = 0;
    for (size_t row = 0; row < edges.size(); ++row) {
      if (!chosen[row]) continue;
      ASSERT_EQ(std::ranges::count(chosen, chosen[row]), 1) << trial;
      const auto edge = std::ranges::find(edges[row], chosen[row], &AssignmentEdge::column);
      ASSERT_NE(edge, edges[row].end()) << trial;
      total += edge->cost;
    }
    ASSERT_NEAR(total, cheapest_by_brute_force(edges, 0, 0), 1e-9) << trial;
  }
}

}  // namespace
}  // namespace crowdcheck
