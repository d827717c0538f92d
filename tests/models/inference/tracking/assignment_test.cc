// Tests the sparse assignment against a search of every possibility.
#include "models/inference/tracking/assignment.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "base/random.h"

namespace crowdcheck {
namespace {

using OfferLists = std::vector<std::vector<AssignmentEdge>>;

double cheapest_by_brute_force(const OfferLists& offers, size_t row, unsigned used) {
  if (row == offers.size()) return 0;
  double best = cheapest_by_brute_force(offers, row + 1, used);
  for (const auto& [column, cost] : offers[row]) {
    const unsigned bit = 1U << column;
    if ((used & bit) == 0) best = std::min(best, cost + cheapest_by_brute_force(offers, row + 1, used | bit));
  }
  return best;
}

// Returns a problem of random size and density. With `whole`, the costs are whole numbers, which makes ties likely.
OfferLists random_offers(RandomStream& random, size_t columns, bool whole) {
  OfferLists offers(static_cast<size_t>(random.uniform(0, 7)));
  const double density = random.uniform();
  for (auto& row : offers) {
    for (size_t column = 0; column < columns; ++column) {
      const double cost = random.uniform(-4, 1);
      if (random.uniform() < density) row.push_back({column, whole ? std::round(cost) : cost});
    }
  }
  return offers;
}

TEST(Assignment, IsAsCheapAsBruteForce) {
  RandomStream random(run_key(1, 0), 0);
  for (int trial = 0; trial < 2000; ++trial) {
    const auto columns = static_cast<size_t>(random.uniform(0, 7));
    const OfferLists offers = random_offers(random, columns, trial % 2 == 0);
    const std::vector<std::optional<size_t>> chosen = min_cost_assignment(offers, columns);
    double total = 0;
    for (size_t row = 0; row < offers.size(); ++row) {
      if (!chosen[row]) continue;
      ASSERT_EQ(std::ranges::count(chosen, chosen[row]), 1) << trial;
      const auto offer = std::ranges::find(offers[row], chosen[row], &AssignmentEdge::column);
      ASSERT_NE(offer, offers[row].end()) << trial;
      total += offer->cost;
    }
    ASSERT_NEAR(total, cheapest_by_brute_force(offers, 0, 0), 1e-9) << trial;
  }
}

}  // namespace
}  // namespace crowdcheck
