// Computes the exact distribution of the tally at which a stopping rule stops, by dynamic programming.
#pragma once

#include <functional>
#include <vector>

#include "checker/statistics/binomial_intervals.h"

namespace crowdcheck::checker {

struct StoppingPoint {
  Tally tally;
  double chance = 0;
};

struct StoppingDistribution {
  std::vector<StoppingPoint> all;
  double unfinished = 0;  // The chance of the paths that were not followed to their end.

  // Includes the unfinished paths, so that the result is an upper bound.
  [[nodiscard]] double probability_upper_bound(const std::function<bool(Tally)>& event) const {
    double chance = unfinished;
    for (const StoppingPoint& point : all) chance += event(point.tally) ? point.chance : 0;
    return chance;
  }
};

// Follows every sequence of runs that succeed with chance `p`, for up to `max_runs` runs.
inline StoppingDistribution stopping_distribution(const std::function<bool(Tally)>& stops, double p,
                                                  uint64_t max_runs = UINT64_MAX) {
  constexpr double kNegligible = 1e-11;
  StoppingDistribution stopping;
  uint64_t fewest = 0;
  std::vector<double> going = {1};  // The chance of being under way with fewest + k successes.
  for (uint64_t runs = 0; !going.empty(); ++runs) {
    for (size_t k = 0; k < going.size(); ++k) {
      if (going[k] == 0) continue;
      if (stops({runs, fewest + k})) {
        stopping.all.push_back({{runs, fewest + k}, going[k]});
        going[k] = 0;
      } else if (going[k] < kNegligible || runs == max_runs) {
        stopping.unfinished += going[k];
        going[k] = 0;
      }
    }
    going.push_back(0);
    for (size_t k = going.size(); k-- > 0;) going[k] = going[k] * (1 - p) + (k > 0 ? going[k - 1] * p : 0);
    while (!going.empty() && going.back() == 0) going.pop_back();
    for (; !going.empty() && going.front() == 0; ++fewest) going.erase(going.begin());
  }
  return stopping;
}

}  // namespace crowdcheck::checker
