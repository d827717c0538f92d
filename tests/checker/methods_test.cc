// Tests the exact and sequential rules by following every sequence of runs.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <fstream>
#include <map>
#include <utility>

#include "checker/methods.h"
#include "checker/statistics/fixed_sample_rule.h"
#include "checker/statistics/paired_betting.h"
#include "tests/checker/statistics/stopping_distribution.h"

namespace crowdcheck::checker {
namespace {

using logic::Relation;
using logic::Threshold;

// Caches a rule's answers, since a grid of probabilities meets the same tallies again and again.
class MemoisedRule {
 public:
  MemoisedRule(Method method, std::optional<Threshold> threshold, double epsilon, double beta = 0.05) {
    Accuracy accuracy;
    accuracy.method = method;
    accuracy.epsilon = epsilon;
    accuracy.beta = beta;
    Warnings warnings;
    rule_ = make_stopping_rule(threshold, accuracy, warnings);
  }

  [[nodiscard]] const StoppingRule& rule() const { return *rule_; }

  [[nodiscard]] StoppingDistribution distribution(double p) {
    return stopping_distribution(
        [&](Tally tally) {
          if (done_.size() == tally.runs) done_.emplace_back(tally.runs + 1);
          std::optional<bool>& done = done_[tally.runs][tally.successes];
          if (!done) done = rule_->is_done(tally);
          return *done;
        },
        p);
  }

  double chance(double p, const std::function<bool(const Conclusion&)>& event) {
    return distribution(p).probability_upper_bound([&](Tally tally) {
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

double widest_interval_after(uint64_t runs, double alpha) {
  double widest = 0;
  for (uint64_t s = 0; s <= runs; ++s) {
    widest = std::max(widest, width_of(clopper_pearson({runs, s}, alpha / 2, alpha / 2)));
  }
  return widest;
}

TEST(ExactMethod, TakesTheFewestRunsThatAreAlwaysNarrowEnough) {
  for (const double epsilon : {0.49, 0.3, 0.2, 0.13, 0.1}) {
    for (const double alpha : {0.2, 0.05, 0.01}) {
      const uint64_t runs = clopper_pearson_sample_size(epsilon, alpha);
      EXPECT_LE(widest_interval_after(runs, alpha), 2 * epsilon);
      EXPECT_GT(widest_interval_after(runs - 1, alpha), 2 * epsilon);
      EXPECT_GT(widest_interval_after(std::max<uint64_t>(runs, 2) - 2, alpha), 2 * epsilon);
    }
  }
  EXPECT_EQ(clopper_pearson_sample_size(0.9, 0.05), 1);
  // The normal limit, with its correction for continuity.
  EXPECT_NEAR(static_cast<double>(clopper_pearson_sample_size(0.001, 0.05)), std::pow(1.959964 / 0.002, 2) + 1000, 5);
}

TEST(ExactMethod, LeavesThresholdsToTheirDefault) {
  EXPECT_EQ(MemoisedRule(Method::kExact, std::nullopt, 0.05).rule().name(), "exact");
  EXPECT_EQ(MemoisedRule(Method::kExact, Threshold{Relation::kAtLeast, 0.5}, 0.05).rule().name(), "sprt");
}

TEST(Methods, CoverAndAreNarrowAtEveryProbability) {
  for (const Method method : {Method::kExact, Method::kSequential}) {
    MemoisedRule memoised(method, std::nullopt, 0.1);
    for (int k = 0; k <= 101; ++k) {
      const double p = k / 101.0;
      EXPECT_LE(memoised.chance(p, [&](const Conclusion& c) { return !c.interval.contains(p); }), 0.05) << p;
      EXPECT_LE(memoised.chance(p, [](const Conclusion& c) { return width_of(c.interval) > 0.2; }), 1e-7) << p;
    }
  }
}

TEST(SequentialMethod, StopsAsSoonAsTheIntervalIsNarrowOrClear) {
  const MemoisedRule estimate(Method::kSequential, std::nullopt, 0.15);
  const MemoisedRule test(Method::kSequential, Threshold{Relation::kAtLeast, 0.8}, 0.15);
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
    MemoisedRule memoised(Method::kSequential, threshold, 0.1, 0.01);
    const double theta = threshold.probability;
    for (const double p : {0.0, 0.1, 0.3, 0.5, 0.6, 0.8, 0.95, 1.0, theta, theta * 0.999, 0.001 + theta * 0.999}) {
      const bool truth = satisfies(p, threshold);
      const auto is_wrong = [&](const Conclusion& c) {
        return c.verdict == (truth ? Verdict::kFails : Verdict::kHolds);
      };
      EXPECT_LE(memoised.chance(p, is_wrong), truth ? 0.05 : 0.01) << theta << " at " << p;
      const auto is_undecided = [](const Conclusion& c) { return c.verdict == Verdict::kUndecided; };
      EXPECT_LE(memoised.chance(p, is_undecided), std::abs(p - theta) > 0.2 ? 0.05 : 1.001) << theta << " at " << p;
    }
  }
}

// The exact mean number of runs of a rule, by dynamic programming. After any number of runs, the counts of successes
// at which these rules go on form one interval, so the rule is asked only from the two ends inward.
double mean_runs(const std::function<bool(Tally)>& stops, double p) {
  constexpr double kNegligible = 1e-13;
  std::vector<double> chances = {1};  // By successes: the chance of having that many and still going on.
  size_t low = 0;
  size_t end = 1;
  double mean = 0;
  for (uint64_t runs = 0;; ++runs) {
    const auto ends_at = [&](size_t successes) {
      if (chances[successes] >= kNegligible && !stops({runs, successes})) return false;
      mean += std::exchange(chances[successes], 0) * static_cast<double>(runs);
      return true;
    };
    while (low < end && ends_at(low)) ++low;
    while (low < end && ends_at(end - 1)) --end;
    if (low == end) return mean;
    chances.resize(++end);
    double* const chance = chances.data();  // Unoptimised builds would spend most of their time in operator[].
    for (size_t k = end - 1; k > low; --k) chance[k] = chance[k] * (1 - p) + chance[k - 1] * p;
    chance[low] *= 1 - p;
  }
}

TEST(Methods, MeanRunsAreThoseOfFollowingEveryTally) {
  for (const std::optional<Threshold> threshold : {std::optional<Threshold>(), {Threshold{Relation::kAtLeast, 0.9}}}) {
    MemoisedRule memoised(Method::kSequential, threshold, 0.1);
    for (const double p : {0.5, 0.95}) {
      double expected = 0;
      for (const StoppingPoint& last : memoised.distribution(p).all)
        expected += last.chance * static_cast<double>(last.tally.runs);
      EXPECT_NEAR(mean_runs([&](Tally tally) { return memoised.rule().is_done(tally); }, p), expected, 1e-4);
    }
  }
}

// The last three cells, without their commas, of the row of the manual's table that starts with these two.
std::vector<int64_t> runs_in_manual(std::string_view method, std::string_view query) {
  std::ifstream page(CROWDCHECK_SOURCE "/docs/validation/statistics.md");
  std::vector<int64_t> runs;
  for (std::string row; std::getline(page, row);) {
    if (!row.starts_with(fmt::format("| `{}` | `{}` |", method, query))) continue;
    std::erase(row, ',');
    for (int cell = 0; cell < 3; ++cell) {
      row.resize(row.rfind('|'));
      runs.insert(runs.begin(), std::stoll(row.substr(row.rfind('|') + 1)));
    }
  }
  return runs;
}

std::vector<int64_t> rounded_mean_runs(const std::function<bool(Tally)>& stops) {
  std::vector<int64_t> means;
  for (const double p : {0.5, 0.95, 0.999}) means.push_back(std::llround(mean_runs(stops, p)));
  return means;
}

TEST(Methods, TakeTheRunsThatTheManualGives) {
  const auto expect_row = [](std::string_view name, std::optional<Threshold> threshold) {
    const MemoisedRule memoised(parse_method(name), threshold, Accuracy().epsilon);
    EXPECT_EQ(memoised.rule().name(), name);
    EXPECT_EQ(rounded_mean_runs([&](Tally tally) { return memoised.rule().is_done(tally); }),
              runs_in_manual(name, threshold ? "P>=0.9" : "P=?"))
        << name;
  };
  for (const char* name : {"okamoto", "exact", "sequential"}) expect_row(name, std::nullopt);
  for (const char* name : {"sprt", "sequential"}) expect_row(name, Threshold{Relation::kAtLeast, 0.9});
  const PairedBettingTest paired(Relation::kAtLeast, {});
  const auto paired_stops = [&](Tally tally) { return paired.is_done({tally.runs, 0, tally.failures()}); };
  EXPECT_EQ(rounded_mean_runs(paired_stops), runs_in_manual("paired", "P [ f ] >= P [ g ]"));
}

}  // namespace
}  // namespace crowdcheck::checker
