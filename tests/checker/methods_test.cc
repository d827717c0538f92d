// The exact and sequential rules, by following every sequence of runs.
#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "checker/fixed_rule.h"
#include "checker/paired_test.h"
#include "tests/checker/exact.h"

namespace crowdcheck::checker {
namespace {

using logic::Relation;
using logic::Threshold;

// Remembers the answers, since a grid of probabilities meets the same tallies again and again.
class Followed {
 public:
  Followed(Method method, std::optional<Threshold> threshold, double epsilon, double beta = 0.05) {
    Accuracy accuracy;
    accuracy.method = method;
    accuracy.epsilon = epsilon;
    accuracy.beta = beta;
    Warnings warnings;
    rule_ = make_rule(threshold, accuracy, warnings);
  }

  [[nodiscard]] const StoppingRule& rule() const { return *rule_; }

  [[nodiscard]] Endings endings(double p) {
    return endings_of(
        [&](Tally tally) {
          if (done_.size() == tally.runs) done_.emplace_back(tally.runs + 1);
          std::optional<bool>& done = done_[tally.runs][tally.successes];
          if (!done) done = rule_->is_done(tally);
          return *done;
        },
        p);
  }

  double chance(double p, const std::function<bool(const Conclusion&)>& event) {
    return endings(p).chance_at_most([&](Tally tally) {
      const auto [entry, fresh] = conclusions_.try_emplace({tally.runs, tally.successes});
      if (fresh) entry->second = rule_->conclude(tally);
      return event(entry->second);
    });
  }

 private:
  std::unique_ptr<StoppingRule> rule_;
  std::vector<std::vector<std::optional<bool>>> done_;
  std::map<std::pair<uint64_t, uint64_t>, Conclusion> conclusions_;
};

double width_of(Interval interval) { return interval.high - interval.low; }

double widest_after(uint64_t runs, double alpha) {
  double widest = 0;
  for (uint64_t s = 0; s <= runs; ++s) {
    widest = std::max(widest, width_of(clopper_pearson({runs, s}, alpha / 2, alpha / 2)));
  }
  return widest;
}

TEST(ExactMethod, TakesTheFewestRunsThatAreAlwaysNarrowEnough) {
  for (const double epsilon : {0.49, 0.3, 0.2, 0.13, 0.1}) {
    for (const double alpha : {0.2, 0.05, 0.01}) {
      const uint64_t runs = exact_runs(epsilon, alpha);
      EXPECT_LE(widest_after(runs, alpha), 2 * epsilon);
      EXPECT_GT(widest_after(runs - 1, alpha), 2 * epsilon);
      EXPECT_GT(widest_after(std::max<uint64_t>(runs, 2) - 2, alpha), 2 * epsilon);
    }
  }
  EXPECT_EQ(exact_runs(0.9, 0.05), 1);
  // The normal limit, with its correction for continuity.
  EXPECT_NEAR(static_cast<double>(exact_runs(0.001, 0.05)), std::pow(1.959964 / 0.002, 2) + 1000, 5);
}

TEST(ExactMethod, LeavesThresholdsToTheirDefault) {
  EXPECT_EQ(Followed(Method::kExact, std::nullopt, 0.05).rule().name(), "exact");
  EXPECT_EQ(Followed(Method::kExact, Threshold{Relation::kAtLeast, 0.5}, 0.05).rule().name(), "sprt");
}

TEST(Methods, CoverAndAreNarrowAtEveryProbability) {
  for (const Method method : {Method::kExact, Method::kSequential}) {
    Followed followed(method, std::nullopt, 0.1);
    for (int k = 0; k <= 101; ++k) {
      const double p = k / 101.0;
      EXPECT_LE(followed.chance(p, [&](const Conclusion& c) { return !c.interval.contains(p); }), 0.05) << p;
      EXPECT_LE(followed.chance(p, [](const Conclusion& c) { return width_of(c.interval) > 0.2; }), 1e-7) << p;
    }
  }
}

TEST(SequentialMethod, StopsAsSoonAsTheIntervalIsNarrowOrClear) {
  const Followed estimate(Method::kSequential, std::nullopt, 0.15);
  const Followed test(Method::kSequential, Threshold{Relation::kAtLeast, 0.8}, 0.15);
  for (uint64_t runs = 0; runs <= 130; ++runs) {
    for (uint64_t s = 0; s <= runs; ++s) {
      const Interval interval = confidence_sequence({runs, s}, 0.05);
      const bool narrow = width_of(interval) <= 0.3;
      ASSERT_EQ(estimate.rule().is_done({runs, s}), narrow) << s << " of " << runs;
      ASSERT_EQ(test.rule().is_done({runs, s}), narrow || !interval.contains(0.8)) << s << " of " << runs;
    }
  }
}

TEST(SequentialMethod, KeepsBothRisksWithNoIndifference) {
  for (const Threshold threshold : {Threshold{Relation::kAtLeast, 0.7}, Threshold{Relation::kBelow, 0.25},
                                    Threshold{Relation::kAtLeast, 1}, Threshold{Relation::kAbove, 0}}) {
    Followed followed(Method::kSequential, threshold, 0.1, 0.01);
    const double theta = threshold.probability;
    for (const double p : {0.0, 0.1, 0.3, 0.5, 0.6, 0.8, 0.95, 1.0, theta, theta * 0.999, 0.001 + theta * 0.999}) {
      const bool truth = satisfies(p, threshold);
      const auto is_wrong = [&](const Conclusion& c) {
        return c.verdict == (truth ? Verdict::kFails : Verdict::kHolds);
      };
      EXPECT_LE(followed.chance(p, is_wrong), truth ? 0.05 : 0.01) << theta << " at " << p;
      const auto is_undecided = [](const Conclusion& c) { return c.verdict == Verdict::kUndecided; };
      EXPECT_LE(followed.chance(p, is_undecided), std::abs(p - theta) > 0.2 ? 0.05 : 1.001) << theta << " at " << p;
    }
  }
}

std::vector<int64_t> mean_runs_of(const std::function<bool(Tally)>& stops) {
  std::vector<int64_t> means;
  for (const double p : {0.5, 0.95, 0.999}) {
    double runs = 0;
    double chance = 0;
    for (const LastTally& ending : endings_of(stops, p).all) {
      runs += ending.chance * static_cast<double>(ending.tally.runs);
      chance += ending.chance;
    }
    means.push_back(std::llround(runs / chance));
  }
  return means;
}

// The table of docs/validation/statistics.md. It takes too long for every build.
TEST(Methods, DISABLED_TakeTheRunsThatTheManualGives) {
  using testing::ElementsAre;
  const auto of_rule = [](Method method, std::optional<Threshold> threshold) {
    const Followed followed(method, threshold, 0.01);
    return mean_runs_of([&](Tally tally) { return followed.rule().is_done(tally); });
  };
  const Threshold threshold{Relation::kAtLeast, 0.9};
  EXPECT_THAT(of_rule(Method::kDefault, std::nullopt), ElementsAre(18445, 18445, 18445));
  EXPECT_THAT(of_rule(Method::kExact, std::nullopt), ElementsAre(9701, 9701, 9701));
  EXPECT_THAT(of_rule(Method::kSequential, std::nullopt), ElementsAre(42757, 7273, 374));
  EXPECT_THAT(of_rule(Method::kDefault, threshold), ElementsAre(35, 272, 136));
  EXPECT_THAT(of_rule(Method::kSequential, threshold), ElementsAre(9, 324, 55));
  const PairedTest paired(Relation::kAtLeast, {});
  EXPECT_THAT(mean_runs_of([&](Tally t) {
                return paired.is_done({t.runs, 0, t.failures()});
              }),
              ElementsAre(18, 146, 598));
}

}  // namespace
}  // namespace crowdcheck::checker
