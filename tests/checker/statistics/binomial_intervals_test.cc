#include "checker/statistics/binomial_intervals.h"

#include <gmock/gmock.h>

#include <cmath>
#include <vector>

#include "tests/checker/statistics/stopping_distribution.h"

namespace crowdcheck::checker {
namespace {

TEST(ClopperPearson, MatchesTheClosedFormWhenAllRunsAgree) {
  const double edge = std::pow(0.025, 1.0 / 50);
  EXPECT_NEAR(clopper_pearson({50, 50}, 0.025, 0.025).low, edge, 1e-14);
  EXPECT_EQ(clopper_pearson({50, 50}, 0.025, 0.025).high, 1);
  EXPECT_EQ(clopper_pearson({50, 0}, 0.025, 0.025).low, 0);
  EXPECT_NEAR(clopper_pearson({50, 0}, 0.025, 0.025).high, 1 - edge, 1e-14);
}

TEST(ClopperPearson, LeavesExactlyTheAskedTailBeyondEachEnd) {
  const Interval interval = clopper_pearson({40, 13}, 0.01, 0.04);
  const auto after_40 = [](Tally tally) { return tally.runs == 40; };
  EXPECT_NEAR(
      stopping_distribution(after_40, interval.low).probability_upper_bound([](Tally t) { return t.successes >= 13; }),
      0.01, 1e-8);
  EXPECT_NEAR(
      stopping_distribution(after_40, interval.high).probability_upper_bound([](Tally t) { return t.successes <= 13; }),
      0.04, 1e-8);
}

TEST(ConfidenceSequence, EndsWhereTheMixtureIsTwentyTimesAsLikely) {
  // The mixture's likelihood of 7 successes and then 3 failures, one prediction after another.
  double mixture = 1;
  for (int k = 0; k < 7; ++k) mixture *= (k + 0.5) / (k + 1);
  for (int k = 0; k < 3; ++k) mixture *= (k + 0.5) / (k + 8);
  const Interval interval = confidence_sequence({10, 7}, 0.05);
  EXPECT_LT(interval.low, 0.7);
  EXPECT_GT(interval.high, 0.7);
  for (const double p : {interval.low, interval.high}) {
    EXPECT_NEAR(mixture / (std::pow(p, 7) * std::pow(1 - p, 3)), 20, 1e-9);
  }
}

// The worst possible stopping rule stops as soon as the interval misses.
TEST(ConfidenceSequence, SurvivesAnyWayOfStoppingWhereClopperPearsonDoesNot) {
  constexpr uint64_t kRuns = 120;
  const auto chance_of_ever_missing = [](auto interval_of, const std::vector<double>& truths) {
    std::vector<std::vector<Interval>> table(kRuns + 1);
    for (uint64_t n = 0; n <= kRuns; ++n) {
      for (uint64_t s = 0; s <= n; ++s) table[n].push_back(interval_of(Tally{n, s}));
    }
    double worst = 0;
    for (const double p : truths) {
      const auto misses = [&](Tally tally) { return !table[tally.runs][tally.successes].contains(p); };
      worst = std::max(worst, 1 - stopping_distribution(misses, p, kRuns).unfinished);
    }
    return worst;
  };
  const double sequence = chance_of_ever_missing([](Tally tally) { return confidence_sequence(tally, 0.05); },
                                                 {0, 0.001, 0.02, 0.107, 0.3, 0.5, 0.77, 0.95, 0.999, 1});
  EXPECT_LE(sequence, 0.05);
  EXPECT_GT(sequence, 0.02);
  EXPECT_GT(chance_of_ever_missing([](Tally tally) { return clopper_pearson(tally, 0.025, 0.025); }, {0.5}), 0.1);
}

TEST(Intervals, AreTheWholeRangeWithoutRuns) {
  EXPECT_EQ(clopper_pearson({}, 0.025, 0.025), (Interval{0, 1}));
  EXPECT_EQ(confidence_sequence({}, 0.05), (Interval{0, 1}));
}

TEST(Intervals, HoldTheEstimateAtExtremeCountsAndRisks) {
  for (const uint64_t runs : {uint64_t{2}, uint64_t{1000}, uint64_t{100'000'000'000}}) {
    for (const uint64_t successes : {uint64_t{0}, uint64_t{1}, runs / 2, runs - 1, runs}) {
      for (const double alpha : {1e-300, 1e-12, 0.05, 0.999}) {
        const Tally tally = {runs, successes};
        for (const Interval interval :
             {clopper_pearson(tally, alpha / 2, alpha / 2), confidence_sequence(tally, alpha)}) {
          EXPECT_TRUE(interval.contains(static_cast<double>(successes) / static_cast<double>(runs)))
              << successes << " of " << runs << " at " << alpha;
          EXPECT_TRUE(0 <= interval.low && interval.low < interval.high && interval.high <= 1);
        }
      }
    }
  }
}

}  // namespace
}  // namespace crowdcheck::checker
