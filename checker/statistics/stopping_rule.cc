#include "checker/statistics/stopping_rule.h"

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

Conclusion conclude_from_interval(Interval interval, logic::Threshold threshold, double risk_of_holds,
                                  double risk_of_fails) {
  const bool holds = satisfies(interval.low, threshold);
  if (holds != satisfies(interval.high, threshold)) return {interval, Verdict::kUndecided, std::nullopt};
  if (holds) return {interval, Verdict::kHolds, Claim{threshold, risk_of_holds}};
  return {interval, Verdict::kFails, Claim{negation_of(threshold), risk_of_fails}};
}

}  // namespace crowdcheck::checker
