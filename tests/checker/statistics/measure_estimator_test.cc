#include "checker/statistics/measure_estimator.h"

#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "checker/statistics/betting.h"
#include "checker/statistics/distributions.h"
#include "checker/statistics/mean_and_quantile.h"
#include "logic/truth.h"
#include "tests/checker/statistics/stopping_distribution.h"
#include "tests/checker/toy_model.h"

namespace crowdcheck::checker {
namespace {

using logic::kInfinity;
using testing::HasSubstr;
using testing::ThrowsMessage;

PropertyResult measure_of_toy(const std::string& query, uint64_t runs = 4000, int threads = 2) {
  Options options;
  options.accuracy.runs = runs;
  options.accuracy.alpha = 0.001;
  options.threads = threads;
  return ToyModel().check(query, options).results.at(0);
}

TEST(Betting, EverMissesTheMeanOfACoinWithAtMostItsRisk) {
  std::map<std::pair<uint64_t, uint64_t>, Interval> intervals;
  for (int k = 0; k <= 20; ++k) {
    const double p = k / 20.0;
    const auto misses = [&](Tally tally) {
      const auto [entry, fresh] = intervals.try_emplace({tally.runs, tally.successes});
      const std::array<WeightedValue, 2> values = {
          {{0, static_cast<double>(tally.failures())}, {1, static_cast<double>(tally.successes)}}};
      if (fresh) entry->second = betting_interval(values, 0.1, 0.1);
      return !entry->second.contains(p);
    };
    const StoppingDistribution stopping = stopping_distribution(misses, p, 60);
    EXPECT_GE(stopping.unfinished, 0.8) << p;
  }
}

TEST(Betting, BinningOnlyWidensAndByLittle) {
  std::vector<double> values;
  std::vector<WeightedValue> each;
  for (uint64_t run = 0; run < 1500; ++run) {
    values.push_back(std::pow(ToyModel::u_of(1, run), 3));
    each.push_back({values.back(), 1});
  }
  const Interval full = betting_interval(each, 0.025, 0.025);
  const Interval binned = betting_interval(bin_values(values), 0.025, 0.025);
  EXPECT_THAT(full.low - binned.low, testing::AllOf(testing::Ge(0), testing::Le(1e-5)));
  EXPECT_THAT(binned.high - full.high, testing::AllOf(testing::Ge(0), testing::Le(1e-5)));
}

TEST(Student, AgreesWithClosedForms) {
  EXPECT_NEAR(student_critical_value(1, 0.05), std::tan(0.475 * std::acos(-1)), 1e-9);
  EXPECT_NEAR(student_critical_value(2, 0.05), 0.95 * std::sqrt(2 / (1 - 0.95 * 0.95)), 1e-9);
  EXPECT_NEAR(student_critical_value(1e7, 0.05), 1.959964, 1e-5);
  const std::array values = {1.0, 2.0, 6.0};
  const IntervalEstimate planned = estimate_unbounded_mean(values, 0.05, StoppingTime::kFixed);
  EXPECT_EQ(planned.value, 3);
  EXPECT_NEAR(planned.interval.high, 3 + student_critical_value(2, 0.05) * std::sqrt(7.0 / 3), 1e-9);
  EXPECT_EQ(estimate_unbounded_mean(std::span(values).first(1), 0.05, StoppingTime::kFixed).interval.high, kInfinity);
}

// The interval misses when the count of values up to the quantile is below the low rank, or reaches the high one.
TEST(QuantileRanks, MissWithAtMostTheirRiskAndAreNoWiderThanNeedBe) {
  for (const double level : {0.01, 0.3, 0.5, 0.9, 0.999}) {
    for (const uint64_t runs : {1U, 7U, 60U, 400U}) {
      const OrderStatisticRanks ranks = quantile_ranks(runs, level, 0.05, StoppingTime::kFixed);
      const StoppingDistribution counts = stopping_distribution([&](Tally tally) { return tally.runs == runs; }, level);
      EXPECT_LE(counts.probability_upper_bound([&](Tally t) { return t.successes < ranks.low; }), 0.025);
      EXPECT_GT(counts.probability_upper_bound([&](Tally t) { return t.successes <= ranks.low; }), 0.025);
      EXPECT_LE(counts.probability_upper_bound([&](Tally t) { return t.successes >= ranks.high; }), 0.025);
      EXPECT_GT(counts.probability_upper_bound([&](Tally t) { return t.successes + 1 >= ranks.high; }), 0.025);
    }
    std::vector<OrderStatisticRanks> ranks;
    for (uint64_t runs = 0; runs <= 1000; ++runs)
      ranks.push_back(quantile_ranks(runs, level, 0.05, StoppingTime::kArbitrary));
    const auto misses = [&](Tally t) { return t.successes < ranks[t.runs].low || t.successes >= ranks[t.runs].high; };
    EXPECT_GE(stopping_distribution(misses, level, 1000).unfinished, 0.95) << level;
  }
}

struct KnownMeasure {
  const char* query;
  const char* method;
  double truth;
  double width;
};

TEST(Measure, CoversTheClosedFormOnAnyThreads) {
  for (const auto& [query, method, truth, width] :
       std::vector<KnownMeasure>{{"E=? [ highest<=3 u * time ] within [0, 3]", "betting", 1.5, 0.16},
                                 {"E=? [ lowest[#1,#3] -u * time ]", "student", -1.5, 0.1},
                                 {"E=? [ average<=4 u * time ] within [-1, 9]", "betting", 1, 0.11},
                                 {"E=? [ robustness G<=2 u > v ] within [-1, 1]", "betting", 0, 0.08},
                                 {"E=? [ first<=4 time > 4 * u ]", "betting", 2.5, 0.2},
                                 {"E=? [ first<=9 G<=2 time > 4 * u ]", "betting", 2.5, 0.2},
                                 {"E=? [ highest<=0 0.1 ] within [0.1, 1]", "betting", 0.1, 0.01},
                                 {"Q(0.9)=? [ highest<=0 u * u ]", "order", 0.81, 0.08},
                                 {"Q(0.6)=? [ first<=9 time > 4 * u ]", "order", 3, 0}}) {
    const PropertyResult result = measure_of_toy(query);
    const Interval interval = result.conclusion.interval;
    EXPECT_EQ(result.method, method);
    EXPECT_EQ(result.exact, result.method != "student");
    EXPECT_TRUE(interval.contains(truth) && interval.contains(result.estimate().value_or(-9))) << query;
    EXPECT_LE(interval.high - interval.low, width) << query;
    EXPECT_EQ(measure_of_toy(query, 4000, 5).conclusion.interval, interval) << query;
  }
}

TEST(Measure, CountsACensoredRunAtTheEndOfTheWindowOrAtInfinity) {
  const PropertyResult mean = measure_of_toy("E=? [ first<=5.5 time >= run ]", 10);
  EXPECT_DOUBLE_EQ(mean.estimate().value_or(0), (15 + 4 * 5.5) / 10);
  EXPECT_EQ(mean.measured.value_or(MeasureDetails{}).censored, 4);
  EXPECT_TRUE(mean.measured.value_or(MeasureDetails{}).lower_bound);
  EXPECT_FALSE(measure_of_toy("E=? [ first<=9 time >= run ]", 10).measured.value_or(MeasureDetails{}).lower_bound);
  EXPECT_EQ(measure_of_toy("Q(0.6)=? [ first<=5.5 time >= run ]", 10).estimate(), 5);
  const PropertyResult late = measure_of_toy("Q(0.61)=? [ first<=5.5 time >= run ] within [0, 6]", 10);
  EXPECT_EQ(late.estimate(), kInfinity);
  EXPECT_EQ(late.conclusion.interval.high, kInfinity);
}

// A model with the toy model's runs, at half its time step and with a duration.
class FiniteToyModel final : public Model {
 public:
  [[nodiscard]] const logic::Vocabulary& vocabulary() const override { return toy_; }
  [[nodiscard]] double step() const override { return 0.5; }
  [[nodiscard]] std::optional<double> duration() const override { return 3; }
  [[nodiscard]] std::unique_ptr<Batch> make_batch() const override { return toy_.make_batch(); }

 private:
  ToyModel toy_;
};

TEST(Measure, TakesAWindowInStepsOrWithoutABoundFromTheModel) {
  const FiniteToyModel model;
  const auto source =
      std::make_shared<const Source>(Source{"query", "E=? [ first<=#4 time >= run ]; E=? [ first time >= run ]"});
  Options options;
  options.accuracy.runs = 5;
  const Summary summary = check(model, logic::parse_properties(std::vector{source}, model.vocabulary(), {}), options);
  EXPECT_DOUBLE_EQ(summary.results.at(0).estimate().value_or(0), (0 + 1 + 2 + 2 + 2) / 5.0);
  EXPECT_EQ(summary.results.at(0).measured.value_or(MeasureDetails{}).censored, 2);
  EXPECT_DOUBLE_EQ(summary.results.at(1).estimate().value_or(0), (0 + 1 + 2 + 3 + 3) / 5.0);
  EXPECT_EQ(summary.results.at(1).measured.value_or(MeasureDetails{}).censored, 1);
}

TEST(Measure, WarnsThatAnIntervalWithoutWidthIsNoBound) {
  EXPECT_THAT(measure_of_toy("E=? [ highest<=0 max(u - 0.99999, 0) ]", 50).warnings,
              testing::ElementsAre(HasSubstr("all 50 runs gave the same value")));
  EXPECT_THAT(measure_of_toy("E=? [ highest<=0 max(u - 0.99999, 0) ] within [0, 1]", 50).warnings, testing::IsEmpty());
  EXPECT_THAT(measure_of_toy("E=? [ highest<=0 u ]", 50).warnings, testing::IsEmpty());
}

TEST(Measure, SkipsUndefinedStatesWithAWarning) {
  const PropertyResult result = measure_of_toy("E=? [ average<=2 time * time / time ] within [0, 2]", 5);
  EXPECT_EQ(result.estimate(), 1.5);
  EXPECT_THAT(result.warnings, testing::ElementsAre(HasSubstr("in 5 of 5 runs a number was undefined")));
}

TEST(Measure, RefusesTheFirstRunThatItCannotUse) {
  const std::vector<std::pair<const char*, const char*>> cases = {
      {"\"m\": E=? [ highest<=1 run ] within [0, 70]", "in run 71, the measure of \"m\" is 71, which is not within"},
      {"\"m\": Q(0.5)=? [ lowest<=1 odd ]", "in run 0, the measure of \"m\" has no value"},
      {"\"m\": E=? [ lowest<=1 1 / (run - 33) ]", "in run 33, the measure of \"m\" is inf, so there is no mean"},
      {"\"m\": E=? [ first<=9 run < 3 ] within [0, 5]", "in run 3, the measure of \"m\" is censored at 9"}};
  for (const auto& bad : cases) {
    for (const int threads : {1, 4}) {
      EXPECT_THAT([&] { measure_of_toy(bad.first, 4000, threads); }, ThrowsMessage<Error>(HasSubstr(bad.second)));
    }
  }
  EXPECT_THAT([] { measure_of_toy("E=? [ highest<=1 u ]", kMaxStoredValues + 1); },
              ThrowsMessage<Error>(HasSubstr("keeps at most 10000000 runs")));
}

}  // namespace
}  // namespace crowdcheck::checker
