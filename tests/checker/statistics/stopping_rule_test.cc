#include "checker/statistics/stopping_rule.h"

#include <gmock/gmock.h>

#include <cmath>

#include "checker/methods.h"
#include "checker/statistics/fixed_sample_rule.h"
#include "checker/statistics/sprt.h"
#include "tests/checker/statistics/stopping_distribution.h"

namespace crowdcheck::checker {
namespace {

using logic::Relation;
using logic::Threshold;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::unique_ptr<StoppingRule> rule_for(std::optional<Threshold> threshold, const Accuracy& accuracy = {}) {
  Warnings warnings;
  return make_stopping_rule(threshold, accuracy, warnings);
}

Accuracy with_runs(uint64_t runs) {
  Accuracy accuracy;
  accuracy.runs = runs;
  return accuracy;
}

Accuracy with_indifference(double indifference) {
  Accuracy accuracy;
  accuracy.indifference = indifference;
  return accuracy;
}

StoppingDistribution distribution_of_rule(const StoppingRule& rule, double p) {
  return stopping_distribution([&](Tally tally) { return rule.is_done(tally); }, p);
}

double chance_of_verdict(const StoppingRule& rule, double p, Verdict verdict) {
  return distribution_of_rule(rule, p).probability_upper_bound(
      [&](Tally tally) { return rule.conclude(tally).verdict == verdict; });
}

double chance_of_missing(const StoppingRule& rule, double p) {
  return distribution_of_rule(rule, p).probability_upper_bound(
      [&](Tally t) { return !rule.conclude(t).interval.contains(p); });
}

// Where the rule stops if every run goes the same way.
Tally unanimous_stopping_point(const StoppingRule& rule, bool success) {
  return distribution_of_rule(rule, success ? 1 : 0).all.at(0).tally;
}

TEST(Okamoto, TakesTheRunsOfTheBound) {
  EXPECT_EQ(rule_for(std::nullopt)->max_runs(), 18445);
  EXPECT_EQ(okamoto_sample_size(0.05, 0.05), 738);
  EXPECT_EQ(okamoto_sample_size(0.01, 0.001), 38005);
}

TEST(Okamoto, RefusesACountThatOverflows) {
  for (const double epsilon : {1e-9, 1e-200}) {
    EXPECT_THAT([&] { okamoto_sample_size(epsilon, 0.05); }, ThrowsMessage<Error>(HasSubstr("--epsilon")));
  }
}

TEST(Okamoto, CoversAndIsNeverWiderThanEpsilon) {
  Accuracy accuracy;
  accuracy.epsilon = 0.1;
  const auto rule = rule_for(std::nullopt, accuracy);
  for (const double p : {0.0, 0.003, 0.05, 0.107, 0.31, 0.5, 0.9, 0.999}) EXPECT_LE(chance_of_missing(*rule, p), 0.05);
  for (uint64_t successes = 0; successes <= rule->max_runs(); ++successes) {
    const Conclusion conclusion = rule->conclude({rule->max_runs(), successes});
    const double estimate = static_cast<double>(successes) / static_cast<double>(rule->max_runs());
    EXPECT_LE(std::max(estimate - conclusion.interval.low, conclusion.interval.high - estimate), 0.1);
    EXPECT_FALSE(conclusion.verdict);
  }
}

TEST(Sprt, ChoosesItsIndifferenceByTheThreshold) {
  EXPECT_DOUBLE_EQ(default_indifference(0.5), 0.01);
  EXPECT_NEAR(default_indifference(0.95), 0.005, 1e-15);
  EXPECT_DOUBLE_EQ(default_indifference(1e-6), 1e-7);
  EXPECT_DOUBLE_EQ(default_indifference(0), 0.001);
  EXPECT_DOUBLE_EQ(default_indifference(1), 0.001);
}

// Unequal risks show up a test that has alpha and beta the wrong way round.
TEST(Sprt, ErrsNoMoreThanAlphaAndBetaOutsideTheIndifference) {
  Accuracy accuracy = with_indifference(0.05);
  accuracy.alpha = 0.1;
  accuracy.beta = 0.01;
  for (const Relation relation : {Relation::kAtLeast, Relation::kAbove, Relation::kAtMost, Relation::kBelow}) {
    for (const double theta : {0.1, 0.5, 0.9}) {
      const auto rule = rule_for(Threshold{relation, theta}, accuracy);
      const double toward_holding = is_lower_bound({relation, theta}) ? 1 : -1;
      EXPECT_THAT(chance_of_verdict(*rule, theta + 0.05 * toward_holding, Verdict::kFails),
                  testing::AllOf(testing::Le(0.1), testing::Gt(0.05)));
      EXPECT_THAT(chance_of_verdict(*rule, theta - 0.05 * toward_holding, Verdict::kHolds),
                  testing::AllOf(testing::Le(0.01), testing::Gt(0.005)));
      EXPECT_LT(chance_of_verdict(*rule, theta + 0.09 * toward_holding, Verdict::kFails),
                chance_of_verdict(*rule, theta + 0.05 * toward_holding, Verdict::kFails));
    }
  }
}

TEST(Sprt, HasAnIntervalThatIsValidWhereItStops) {
  const auto rule = rule_for(Threshold{Relation::kAtLeast, 0.8}, with_indifference(0.05));
  for (const double p : {0.1, 0.6, 0.75, 0.8, 0.85, 0.97}) EXPECT_LE(chance_of_missing(*rule, p), 0.05) << p;
}

TEST(Sprt, StopsAtTheStrictLimits) {
  const auto rule = rule_for(Threshold{Relation::kAtLeast, 0.95});
  EXPECT_EQ(unanimous_stopping_point(*rule, true).runs, std::ceil(std::log(0.05) / std::log(0.945 / 0.955)));
  EXPECT_EQ(unanimous_stopping_point(*rule, false).runs, std::ceil(std::log(20) / std::log(0.055 / 0.045)));
}

TEST(Sprt, ClaimsOnlyWhatItHasShown) {
  Accuracy accuracy;
  accuracy.beta = 0.01;
  const auto rule = rule_for(Threshold{Relation::kAtMost, 0.3}, accuracy);
  const Claim holds = rule->conclude(unanimous_stopping_point(*rule, false)).claim.value();
  EXPECT_EQ(holds.bound.relation, Relation::kBelow);
  EXPECT_DOUBLE_EQ(holds.bound.probability, 0.31);
  EXPECT_EQ(holds.risk, 0.01);
  const Claim fails = rule->conclude(unanimous_stopping_point(*rule, true)).claim.value();
  EXPECT_EQ(fails.bound.relation, Relation::kAbove);
  EXPECT_DOUBLE_EQ(fails.bound.probability, 0.29);
  EXPECT_EQ(fails.risk, 0.05);
}

TEST(Sprt, SettlesThresholdsOfZeroAndOneByOneContraryRun) {
  struct Case {
    Threshold threshold;
    bool usual;  // What the runs do if the probability is that of the threshold.
    Verdict if_unanimous;
    double risk;
  };
  Accuracy accuracy;
  accuracy.beta = 0.01;
  for (const Case& one : {Case{{Relation::kAtLeast, 1}, true, Verdict::kHolds, 0.01},
                          Case{{Relation::kAtMost, 0}, false, Verdict::kHolds, 0.01},
                          Case{{Relation::kBelow, 1}, true, Verdict::kFails, 0.05},
                          Case{{Relation::kAbove, 0}, false, Verdict::kFails, 0.05}}) {
    const auto rule = rule_for(one.threshold, accuracy);
    const Tally unanimous = unanimous_stopping_point(*rule, one.usual);
    EXPECT_EQ(unanimous.runs, std::ceil(std::log(one.risk) / std::log(0.999)));
    EXPECT_EQ(rule->conclude(unanimous).verdict, one.if_unanimous);
    const Tally contrary = {500, one.usual ? 499U : 1U};
    ASSERT_TRUE(rule->is_done(contrary));
    EXPECT_NE(rule->conclude(contrary).verdict, one.if_unanimous);
    EXPECT_EQ(rule->conclude(contrary).claim.value().risk, 0);
  }
}

TEST(Sprt, NeedsNoRunsForAThresholdThatEveryProbabilityOrNoneMeets) {
  for (const auto& [threshold, verdict] : {std::pair{Threshold{Relation::kAtLeast, 0}, Verdict::kHolds},
                                           std::pair{Threshold{Relation::kAtMost, 1}, Verdict::kHolds},
                                           std::pair{Threshold{Relation::kAbove, 1}, Verdict::kFails},
                                           std::pair{Threshold{Relation::kBelow, 0}, Verdict::kFails}}) {
    const auto rule = rule_for(threshold);
    ASSERT_TRUE(rule->is_done({}));
    EXPECT_EQ(rule->conclude({}).verdict, verdict);
    EXPECT_EQ(rule->conclude({}).claim.value().risk, 0);
  }
}

TEST(Sprt, WarnsOfAnIndifferenceThatReachesOneAndClaimsLittle) {
  Warnings warnings;
  const auto rule = make_stopping_rule(Threshold{Relation::kAtLeast, 0.99}, with_indifference(0.02), warnings);
  EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("reaches 1")));
  EXPECT_LE(chance_of_verdict(*rule, 0.97, Verdict::kHolds), 0.05);
  EXPECT_EQ(rule->conclude(unanimous_stopping_point(*rule, false)).claim.value().bound.probability, 1);
}

TEST(Sprt, RefusesATestThatCouldNeverEnd) {
  const auto too_small = ThrowsMessage<Error>(HasSubstr("too small"));
  EXPECT_THAT([] { rule_for(Threshold{Relation::kAtLeast, 0.5}, with_indifference(1e-30)); }, too_small);
  EXPECT_THAT([] { rule_for(Threshold{Relation::kAtLeast, 1}, with_indifference(1e-30)); }, too_small);
  EXPECT_THAT([] { rule_for(Threshold{Relation::kAtMost, 1e-200}); }, too_small);
}

TEST(FixedRuns, LeaveAStraddledThresholdUndecided) {
  const auto rule = rule_for(Threshold{Relation::kAtLeast, 0.5}, with_runs(100));
  EXPECT_EQ(rule->conclude({100, 39}).verdict, Verdict::kFails);
  EXPECT_EQ(rule->conclude({100, 39}).claim.value().bound.relation, Relation::kBelow);
  EXPECT_EQ(rule->conclude({100, 40}).verdict, Verdict::kUndecided);
  EXPECT_EQ(rule->conclude({100, 60}).verdict, Verdict::kUndecided);
  EXPECT_EQ(rule->conclude({100, 61}).verdict, Verdict::kHolds);

  const auto certainty = rule_for(Threshold{Relation::kAtLeast, 1}, with_runs(100));
  EXPECT_EQ(certainty->conclude({100, 100}).verdict, Verdict::kUndecided);
  EXPECT_EQ(certainty->conclude({100, 99}).verdict, Verdict::kFails);
}

TEST(FixedRuns, KeepBothRisksWhicheverIsSmaller) {
  for (const auto& [alpha, beta] : {std::pair{0.2, 0.001}, std::pair{0.001, 0.2}}) {
    Accuracy accuracy = with_runs(150);
    accuracy.alpha = alpha;
    accuracy.beta = beta;
    for (const Relation relation : {Relation::kAbove, Relation::kAtMost}) {
      const auto rule = rule_for(Threshold{relation, 0.7}, accuracy);
      EXPECT_LE(chance_of_verdict(*rule, 0.7, Verdict::kFails), alpha);
      EXPECT_LE(chance_of_verdict(*rule, 0.7, Verdict::kHolds), beta);
      EXPECT_LE(chance_of_missing(*rule, 0.7), alpha);
    }
  }
}

}  // namespace
}  // namespace crowdcheck::checker
