#include "checker/estimators.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "checker/betting.h"
#include "checker/bisection.h"
#include "checker/tails.h"

namespace crowdcheck::checker {
namespace {

// Uses Welford's updates, which suffer no cancellation and keep the mean within the range of the values.
struct Moments {
  long double count = 0;
  long double mean = 0;
  long double squares = 0;

  explicit Moments(std::span<const double> values) {
    for (const double value : values) {
      const long double offset = value - mean;
      mean += offset / ++count;
      squares += offset * (value - mean);
    }
  }
};

}  // namespace

Estimate bounded_mean(std::vector<double> values, Interval range, double alpha) {
  if (values.empty()) return {std::nullopt, range};
  const auto mean = static_cast<double>(Moments(values).mean);
  if (range.low >= range.high) return {mean, {mean, mean}};
  for (double& value : values) value = std::clamp((value - range.low) / (range.high - range.low), 0.0, 1.0);
  const Interval unit = betting_interval(condense(values), alpha / 2, alpha / 2);
  return {mean, {std::lerp(range.low, range.high, unit.low), std::lerp(range.low, range.high, unit.high)}};
}

Estimate unbounded_mean(std::span<const double> values, double alpha, Stopped stopped) {
  constexpr double kFar = std::numeric_limits<double>::infinity();
  if (values.empty()) return {std::nullopt, {-kFar, kFar}};
  const Moments moments(values);
  const auto mean = static_cast<double>(moments.mean);
  const auto runs = static_cast<double>(values.size());
  double errors = values.size() == 1 ? kFar : student_limit(runs - 1, alpha);
  if (std::isinf(errors)) return {mean, {-kFar, kFar}};
  if (stopped == Stopped::kAnyTime) {
    errors = std::max(errors, std::sqrt((1 + 1 / runs) * (std::log1p(runs) - 2 * std::log(alpha))));
  }
  const double reach = errors * static_cast<double>(std::sqrt(moments.squares / (runs - 1) / runs));
  return {mean, {mean - reach, mean + reach}};
}

// Think of each value as the quantile at a uniform level. The count of those levels that are below `level` is binomial
// even if values tie, and the quantile lies between the value of that rank and the next.
Ranks quantile_ranks(uint64_t runs, double level, double alpha, Stopped stopped) {
  const auto likeliest = static_cast<int64_t>(std::round(static_cast<double>(runs) * level));
  const auto is_plausible = [&](int64_t count) {
    const Tally tally{runs, static_cast<uint64_t>(count)};
    if (stopped == Stopped::kAnyTime) return Plausibility(tally, alpha)(level);
    return (count < likeliest ? chance_of_at_most(tally, level) : chance_of_at_least(tally, level)) > alpha / 2;
  };
  return {static_cast<uint64_t>(find_edge(likeliest, int64_t{-1}, is_plausible) + 1),
          static_cast<uint64_t>(find_edge(likeliest, static_cast<int64_t>(runs) + 1, is_plausible))};
}

Estimate quantile(std::vector<double> values, double level, Interval range, double alpha, Stopped stopped) {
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
  const Ranks ranks = quantile_ranks(values.size(), level, alpha, stopped);
  return {of_rank(rank), {of_rank(ranks.low), of_rank(ranks.high)}};
}

}  // namespace crowdcheck::checker
