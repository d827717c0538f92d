// Means and quantiles of the values of some runs, with their intervals.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "checker/intervals.h"

namespace crowdcheck::checker {

struct Estimate {
  std::optional<double> value;  // Absent without runs.
  Interval interval;
};

// Whether the number of runs was settled in advance. If not, an interval has to be valid at any.
enum class Stopped { kAsPlanned, kAnyTime };

// Of values that all lie in `range`. Exact, and valid at any time.
Estimate bounded_mean(std::vector<double> values, Interval range, double alpha);

// Of finite values. Asymptotic: Student's interval, or at any time that of Robbins' normal mixture.
Estimate unbounded_mean(std::span<const double> values, double alpha, Stopped stopped);

// The `low`-th smallest value is above the quantile, or the `high`-th below it, with a chance of at most alpha in all.
// Ranks 0 and runs + 1 stand for the ends of the range.
struct Ranks {
  uint64_t low = 0;
  uint64_t high = 0;
};
Ranks quantile_ranks(uint64_t runs, double level, double alpha, Stopped stopped);

// The least value that a share `level` of the runs do not exceed. Exact for any distribution on `range`.
Estimate quantile(std::vector<double> values, double level, Interval range, double alpha, Stopped stopped);

}  // namespace crowdcheck::checker
