#include "checker/fixed_rule.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "checker/bisection.h"
#include "checker/tails.h"

namespace crowdcheck::checker {

uint64_t okamoto_runs(double epsilon, double alpha) {
  const double runs = std::ceil((std::numbers::ln2 - std::log(alpha)) / (2 * epsilon * epsilon));
  if (runs > static_cast<double>(kMostRuns)) {
    throw Error(fmt::format("--epsilon {} is too small: it would take more than {} runs", epsilon, kMostRuns));
  }
  return static_cast<uint64_t>(runs);
}

uint64_t exact_runs(double epsilon, double alpha) {
  // The interval is widest when half the runs succeed. For an even number it is then symmetric, so one tail is enough.
  const auto is_too_wide = [&](uint64_t half) {
    return chance_of_at_most({2 * half, half}, std::min(0.5 + epsilon, 1.0)) > alpha / 2;
  };
  const uint64_t even = 2 * find_edge(uint64_t{0}, okamoto_runs(epsilon, alpha) / 2 + 1, is_too_wide);
  const Interval odd = clopper_pearson({even - 1, even / 2}, alpha / 2, alpha / 2);
  return odd.high - odd.low <= 2 * epsilon ? even - 1 : even;
}

FixedRule::FixedRule(std::string name, uint64_t runs, std::optional<logic::Threshold> threshold,
                     const Accuracy& accuracy)
    : name_(std::move(name)),
      runs_(runs),
      threshold_(threshold),
      tail_(accuracy.alpha / 2),
      holding_tail_(std::min(tail_, accuracy.beta)) {}

Conclusion FixedRule::conclude(Tally tally) const {
  if (!threshold_) return {clopper_pearson(tally, tail_, tail_), std::nullopt, std::nullopt};
  const Interval interval = is_lower_bound(*threshold_) ? clopper_pearson(tally, holding_tail_, tail_)
                                                        : clopper_pearson(tally, tail_, holding_tail_);
  const bool certain = satisfies(0, *threshold_) == satisfies(1, *threshold_);
  return verdict_of(interval, *threshold_, certain ? 0 : holding_tail_, certain ? 0 : tail_);
}

double FixedRule::progress(Tally tally) const {
  return is_done(tally) ? 1 : static_cast<double>(tally.runs) / static_cast<double>(runs_);
}

}  // namespace crowdcheck::checker
