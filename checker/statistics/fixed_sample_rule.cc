#include "checker/statistics/fixed_sample_rule.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "checker/statistics/bisection.h"
#include "checker/statistics/distributions.h"

namespace crowdcheck::checker {

uint64_t okamoto_sample_size(double epsilon, double alpha) {
  const double runs = std::ceil((std::numbers::ln2 - std::log(alpha)) / (2 * epsilon * epsilon));
  if (runs > static_cast<double>(kMaxRuns)) {
    throw Error(fmt::format("--epsilon {} is too small: it would take more than {} runs", epsilon, kMaxRuns));
  }
  return static_cast<uint64_t>(runs);
}

uint64_t clopper_pearson_sample_size(double epsilon, double alpha) {
  // The interval is widest when half the runs succeed. For an even number it is then symmetric, so one tail is enough.
  const auto is_too_wide = [&](uint64_t half) {
    return binomial_lower_tail({2 * half, half}, std::min(0.5 + epsilon, 1.0)) > alpha / 2;
  };
  const uint64_t even = 2 * bisect_boundary(uint64_t{0}, okamoto_sample_size(epsilon, alpha) / 2 + 1, is_too_wide);
  const Interval odd = clopper_pearson({even - 1, even / 2}, alpha / 2, alpha / 2);
  return odd.high - odd.low <= 2 * epsilon ? even - 1 : even;
}

FixedSampleRule::FixedSampleRule(std::string name, uint64_t runs, std::optional<logic::Threshold> threshold,
                                 const Accuracy& accuracy)
    : name_(std::move(name)),
      runs_(runs),
      threshold_(threshold),
      tail_probability_(accuracy.alpha / 2),
      holds_tail_probability_(std::min(tail_probability_, accuracy.beta)) {}

Conclusion FixedSampleRule::conclude(Tally tally) const {
  if (!threshold_) return {clopper_pearson(tally, tail_probability_, tail_probability_), std::nullopt, std::nullopt};
  const Interval interval = is_lower_bound(*threshold_)
                                ? clopper_pearson(tally, holds_tail_probability_, tail_probability_)
                                : clopper_pearson(tally, tail_probability_, holds_tail_probability_);
  const bool certain = satisfies(0, *threshold_) == satisfies(1, *threshold_);
  return conclude_from_interval(interval, *threshold_, certain ? 0 : holds_tail_probability_,
                                certain ? 0 : tail_probability_);
}

double FixedSampleRule::progress(Tally tally) const {
  return is_done(tally) ? 1 : static_cast<double>(tally.runs) / static_cast<double>(runs_);
}

}  // namespace crowdcheck::checker
