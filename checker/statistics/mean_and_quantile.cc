#include "checker/statistics/mean_and_quantile.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "checker/statistics/betting.h"
#include "checker/statistics/bisection.h"
#include "checker/statistics/distributions.h"

namespace crowdcheck::checker {
namespace {

// Uses Welford's updates, which suffer no cancellation and keep the mean within the range of the values.
struct RunningMoments {
  long double count = 0;
  long double mean = 0;
  long double squares = 0;

  explicit RunningMoments(std::span<const double> values) {
    for (const double value : values) {
      const long double offset = value - mean;
      mean += offset / ++count;
      squares += offset * (value - mean);
    }
  }
};

}  // namespace

IntervalEstimate estimate_bounded_mean(std::vector<double> values, Interval range, double alpha) {
  if (values.empty()) return {std::nullopt, range};
  const auto mean = static_cast<double>(RunningMoments(values).mean);
  if (range.low >= range.high) return {mean, {mean, mean}};
  for (double& value : values) value = std::clamp((value - range.low) / (range.high - range.low), 0.0, 1.0);
  const Interval unit = betting_interval(bin_values(values), alpha / 2, alpha / 2);
  return {mean, {std::lerp(range.low, range.high, unit.low), std::lerp(range.low, range.high, unit.high)}};
}

IntervalEstimate estimate_unbounded_mean(std::span<const double> values, double alpha, StoppingTime stopped) {
  constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  if (values.empty()) return {std::nullopt, {-kUnbounded, kUnbounded}};
  const RunningMoments moments(values);
  const auto mean = static_cast<double>(moments.mean);
  const auto runs = static_cast<double>(values.size());
  double standard_errors = values.size() == 1 ? kUnbounded : student_critical_value(runs - 1, alpha);
  if (std::isinf(standard_errors)) return {mean, {-kUnbounded, kUnbounded}};
  if (stopped == StoppingTime::kArbitrary) {
    standard_errors = std::max(standard_errors, std::sqrt((1 + 1 / runs) * (std::log1p(runs) - 2 * std::log(alpha))));
  }
  const double half_width = standard_errors * static_cast<double>(std::sqrt(moments.squares / (runs - 1) / runs));
  return {mean, {mean - half_width, mean + half_width}};
}

// Think of each value as the quantile at a uniform level. The count of those levels that are below `level` is binomial
// even if values tie, and the quantile lies between the value of that rank and the next.
OrderStatisticRanks quantile_ranks(uint64_t runs, double level, double alpha, StoppingTime stopped) {
  const auto likeliest = static_cast<int64_t>(std::round(static_cast<double>(runs) * level));
  const auto is_plausible = [&](int64_t count) {
    const Tally tally{runs, static_cast<uint64_t>(count)};
    if (stopped == StoppingTime::kArbitrary) return MixtureLikelihoodTest(tally, alpha)(level);
    return (count < likeliest ? binomial_lower_tail(tally, level) : binomial_upper_tail(tally, level)) > alpha / 2;
  };
  return {static_cast<uint64_t>(bisect_boundary(likeliest, int64_t{-1}, is_plausible) + 1),
          static_cast<uint64_t>(bisect_boundary(likeliest, static_cast<int64_t>(runs) + 1, is_plausible))};
}

IntervalEstimate estimate_quantile(std::vector<double> values, double level, Interval range, double alpha,
                                   StoppingTime stopped) {
  if (values.empty()) return {std::nullopt, range};
  const auto of_rank = [&](uint64_t rank) {
    if (rank == 0) return range.low;
    if (rank > values.size()) return range.high;
    const auto place = values.begin() + static_cast<std::ptrdiff_t>(rank - 1);
    std::ranges::nth_element(values, place);
    return *place;
  };
  constexpr double kRounding = 1 - 1e-12;  // This makes 0.07 of 100 runs 7 and not 8.
  const auto rank = static_cast<uint64_t>(std::ceil(static_cast<double>(values.size()) * level * kRounding));
  const OrderStatisticRanks ranks = quantile_ranks(values.size(), level, alpha, stopped);
  return {of_rank(rank), {of_rank(ranks.low), of_rank(ranks.high)}};
}

}  // namespace crowdcheck::checker
