// Exact confidence intervals for the probability of success.
#pragma once

#include <cstdint>

namespace crowdcheck::checker {

struct Tally {
  uint64_t runs = 0;
  uint64_t successes = 0;

  [[nodiscard]] uint64_t failures() const { return runs - successes; }

  friend bool operator==(Tally, Tally) = default;
};

struct Interval {
  double low = 0;
  double high = 1;

  [[nodiscard]] bool contains(double probability) const { return low <= probability && probability <= high; }

  friend bool operator==(Interval, Interval) = default;
};

// Returns the Clopper-Pearson interval, for a number of runs that was fixed in advance. The true value lies below it
// with a probability of at most `miss_below`, and above it with a probability of at most `miss_above`.
Interval clopper_pearson(Tally tally, double miss_below, double miss_above);

// Returns an interval that is valid however sampling was stopped: with a probability of at least 1 - alpha, the
// intervals after 1, 2, 3, ... runs all contain the true value. After s successes and f failures it is every p with
//
//     B(s + 1/2, f + 1/2) / B(1/2, 1/2)  <=  p^s (1 - p)^f / alpha.
//
// The left side is the likelihood mixed over a Beta(1/2, 1/2) prior. Divided by the likelihood at the true p it is a
// martingale of mean 1, which by Ville's inequality ever reaches 1 / alpha with a chance of at most alpha.
Interval confidence_sequence(Tally tally, double alpha);

}  // namespace crowdcheck::checker
