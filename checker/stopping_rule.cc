#include "checker/stopping_rule.h"

#include <fmt/core.h>

#include "checker/fixed_rule.h"
#include "checker/sprt.h"

namespace crowdcheck::checker {

bool satisfies(double probability, logic::Threshold threshold) {
  if (probability == threshold.probability) {
    return threshold.relation == logic::Relation::kAtLeast || threshold.relation == logic::Relation::kAtMost;
  }
  return (probability > threshold.probability) == is_lower_bound(threshold);
}

bool is_lower_bound(logic::Threshold threshold) {
  return threshold.relation == logic::Relation::kAtLeast || threshold.relation == logic::Relation::kAbove;
}

std::unique_ptr<StoppingRule> make_rule(std::optional<logic::Threshold> threshold, const Accuracy& accuracy,
                                        Warnings& warnings) {
  if (accuracy.runs) return std::make_unique<FixedRule>("fixed", *accuracy.runs, threshold, accuracy);
  if (!threshold) {
    return std::make_unique<FixedRule>("okamoto", okamoto_runs(accuracy.epsilon, accuracy.alpha), threshold, accuracy);
  }
  // P>=0 and P>1, say: no run can change the answer.
  if (satisfies(0, *threshold) == satisfies(1, *threshold)) {
    return std::make_unique<FixedRule>("sprt", 0, threshold, accuracy);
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
