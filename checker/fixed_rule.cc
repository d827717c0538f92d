#include "checker/fixed_rule.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace crowdcheck::checker {
namespace {

logic::Threshold negation_of(logic::Threshold threshold) {
  using logic::Relation;
  const bool inclusive = satisfies(threshold.probability, threshold);
  if (is_lower_bound(threshold)) return {inclusive ? Relation::kBelow : Relation::kAtMost, threshold.probability};
  return {inclusive ? Relation::kAbove : Relation::kAtLeast, threshold.probability};
}

}  // namespace

uint64_t okamoto_runs(double epsilon, double alpha) {
  const double runs = std::ceil((std::numbers::ln2 - std::log(alpha)) / (2 * epsilon * epsilon));
  if (runs > static_cast<double>(kMostRuns)) {
    throw Error(fmt::format("--epsilon {} is too small: it would take more than {} runs", epsilon, kMostRuns));
  }
  return static_cast<uint64_t>(runs);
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
  const bool holds = satisfies(interval.low, *threshold_);
  if (holds != satisfies(interval.high, *threshold_)) return {interval, Verdict::kUndecided, std::nullopt};
  const bool certain = satisfies(0, *threshold_) == satisfies(1, *threshold_);
  if (holds) return {interval, Verdict::kHolds, Claim{*threshold_, certain ? 0 : holding_tail_}};
  return {interval, Verdict::kFails, Claim{negation_of(*threshold_), certain ? 0 : tail_}};
}

double FixedRule::progress(Tally tally) const {
  return is_done(tally) ? 1 : static_cast<double>(tally.runs) / static_cast<double>(runs_);
}

}  // namespace crowdcheck::checker
