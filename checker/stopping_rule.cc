#include "checker/stopping_rule.h"

#include <fmt/core.h>

#include "checker/fixed_rule.h"
#include "checker/sequential_rule.h"
#include "checker/sprt.h"

namespace crowdcheck::checker {
namespace {

logic::Threshold negation_of(logic::Threshold threshold) {
  using logic::Relation;
  const bool inclusive = satisfies(threshold.probability, threshold);
  if (is_lower_bound(threshold)) return {inclusive ? Relation::kBelow : Relation::kAtMost, threshold.probability};
  return {inclusive ? Relation::kAbove : Relation::kAtLeast, threshold.probability};
}

}  // namespace

bool satisfies(double probability, logic::Threshold threshold) {
  if (probability == threshold.probability) {
    return threshold.relation == logic::Relation::kAtLeast || threshold.relation == logic::Relation::kAtMost;
  }
  return (probability > threshold.probability) == is_lower_bound(threshold);
}

bool is_lower_bound(logic::Threshold threshold) {
  return threshold.relation == logic::Relation::kAtLeast || threshold.relation == logic::Relation::kAbove;
}

Conclusion verdict_of(Interval interval, logic::Threshold threshold, double risk_of_holds, double risk_of_fails) {
  const bool holds = satisfies(interval.low, threshold);
  if (holds != satisfies(interval.high, threshold)) return {interval, Verdict::kUndecided, std::nullopt};
  if (holds) return {interval, Verdict::kHolds, Claim{threshold, risk_of_holds}};
  return {interval, Verdict::kFails, Claim{negation_of(threshold), risk_of_fails}};
}

std::unique_ptr<StoppingRule> make_rule(std::optional<logic::Threshold> threshold, const Accuracy& accuracy,
                                        Warnings& warnings) {
  if (accuracy.runs) return std::make_unique<FixedRule>("fixed", *accuracy.runs, threshold, accuracy);
  const bool sequential = accuracy.method == Method::kSequential;
  // P>=0 and P>1, say: no run can change the answer.
  if (threshold && satisfies(0, *threshold) == satisfies(1, *threshold)) {
    return std::make_unique<FixedRule>(sequential ? "sequential" : "sprt", 0, threshold, accuracy);
  }
  if (sequential) return std::make_unique<SequentialRule>(threshold, accuracy);
  if (!threshold) {
    const bool exact = accuracy.method == Method::kExact;
    const uint64_t runs = (exact ? exact_runs : okamoto_runs)(accuracy.epsilon, accuracy.alpha);
    return std::make_unique<FixedRule>(exact ? "exact" : "okamoto", runs, threshold, accuracy);
  }
  const double theta = threshold->probability;
  const double indifference = accuracy.indifference.value_or(default_indifference(theta));
  if (theta > 0 && theta < 1 && (theta - indifference <= 0 || theta + indifference >= 1)) {
    warnings.push_back(fmt::format("an indifference of {} round {} reaches {}, so a single run can decide the test",
                                   indifference, theta, theta < 0.5 ? 0 : 1));
  }
  return std::make_unique<Sprt>(*threshold, indifference, accuracy);
}

}  // namespace crowdcheck::checker
