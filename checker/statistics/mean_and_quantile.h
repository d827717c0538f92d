// Estimates of the mean and the quantiles of a sample, with confidence intervals.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "checker/statistics/binomial_intervals.h"

namespace crowdcheck::checker {

struct IntervalEstimate {
  std::optional<double> value;  // Absent if the sample is empty.
  Interval interval;
};

// Tells whether the number of runs was fixed in advance. If it was not, an interval has to be valid at any stopping
// time.
enum class StoppingTime { kFixed, kArbitrary };

// All values must lie in `range`. The interval is found by betting; it is exact, and valid at any stopping time.
IntervalEstimate estimate_bounded_mean(std::vector<double> values, Interval range, double alpha);

// The values must be finite. The interval is asymptotic: Student's for a fixed number of runs, and otherwise that of
// Robbins' normal mixture.
IntervalEstimate estimate_unbounded_mean(std::span<const double> values, double alpha, StoppingTime stopped);

// The order statistics that bound a quantile. The probability that the `low`-th smallest value is above the quantile,
// or the `high`-th smallest below it, is at most alpha in all. Ranks 0 and runs + 1 stand for the ends of the range.
struct OrderStatisticRanks {
  uint64_t low = 0;
  uint64_t high = 0;
};
OrderStatisticRanks quantile_ranks(uint64_t runs, double level, double alpha, StoppingTime stopped);

// The estimate is the least value that a fraction `level` of the runs do not exceed. The interval is exact for any
// distribution on `range`.
IntervalEstimate estimate_quantile(std::vector<double> values, double level, Interval range, double alpha,
                                   StoppingTime stopped);

}  // namespace crowdcheck::checker
