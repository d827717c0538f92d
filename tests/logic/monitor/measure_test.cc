// Tests of measures (`first`, `highest` and the like), of the queries that ask for them, and of splitting scores.

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <cmath>

#include "base/state_time.h"
#include "logic/monitor/measure_monitor.h"
#include "logic/parse/syntax.h"
#include "logic/truth.h"
#include "tests/logic/reference.h"

namespace crowdcheck::logic {
namespace {

using testing::StartsWith;

MeasureMonitor toy_measure_monitor(const std::string& measure, std::optional<double> duration) {
  const Property property = parse_toy("E=? [ " + measure + " ]").at(0);
  return {property.formula, property.measure.value_or(Measure{}).kind, {0.1, duration}};
}

// Shows the run to the monitor until every lane is decided, and returns how many states that took.
size_t feed(MeasureMonitor& monitor, ToyRun& run, LaneMask lanes) {
  size_t states = 1;
  for (monitor.start(run[0], lanes); monitor.undecided() != 0;) monitor.observe(run.at(states++));
  return states;
}

OfflineMeasurement measured_offline(const std::string& measure, ToyRun run) {
  const Property property = parse_toy("E=? [ " + measure + " ]").at(0);
  OfflineMonitor offline_monitor(property.formula, {1, 0.1, std::nullopt});
  for (size_t k = 0; k < run.size(); ++k) offline_monitor.append(run[k], time_of_state(static_cast<int64_t>(k), 0.1));
  return offline_monitor.measure(property.measure.value_or(Measure{}).kind);
}

ToyRun measured_run() { return with_signals({{2}, {5}, {std::nan("")}, {-1}, {4}, {4}}); }

struct MeasureCase {
  const char* text;
  double value;
  size_t states;
  bool touched;
};

TEST(Measures, HaveTheExpectedValuesOnlineAndOffline) {
  for (const auto& [text, value, states, touched] :
       std::vector<MeasureCase>{{"first a > 4", 0.1, 2, false},
                                {"first<=0.5 a < 0", 0.3, 4, true},
                                {"first[#3,#5] a > 1", 0.4, 5, false},
                                {"first<=0.1 a > 9", kInfinity, 2, false},
                                {"first[0.3,0.4] true", 0.3, 4, false},
                                {"first<=0.4 G<=0.1 a = 4", 0.4, 6, true},
                                {"first<=0.1 X a > 4", 0, 3, false},
                                {"highest a", 5, 6, true},
                                {"highest<=#0 -a", -2, 1, false},
                                {"highest<=0.1 1 / (a - 5)", kInfinity, 2, false},
                                {"lowest[0.4,0.5] a + time", 4.4, 6, false},
                                {"average<=0.3 a", 2, 4, true},
                                {"average<=0.2 0.1", 0.1, 3, false},
                                {"robustness G<=0.1 a > 0.5", 1.5, 2, false},
                                {"robustness F<=0.1 a > 1 | 1 > 0", 4, 2, false},
                                {"robustness G a > -9", -kInfinity, 6, true}}) {
    MeasureMonitor monitor = toy_measure_monitor(text, 0.5);
    ToyRun run = measured_run();
    EXPECT_EQ(feed(monitor, run, kAllLanes), states) << text;
    EXPECT_EQ(monitor.value(7), value) << text;
    EXPECT_EQ(monitor.touched_undefined(), touched ? kAllLanes : 0) << text;
    EXPECT_EQ(measured_offline(text, run).value, value) << text;
    EXPECT_EQ(measured_offline(text, run).touched_undefined, touched) << text;
  }
}

TEST(Measures, HaveNoValueWithoutADefinedStateAndNoneYetOnAShortTrace) {
  for (const char* text : {"highest[0.2,0.2] a", "average[0.11,0.12] a"}) {
    MeasureMonitor monitor = toy_measure_monitor(text, std::nullopt);
    ToyRun run = measured_run();
    feed(monitor, run, 1);
    EXPECT_TRUE(std::isnan(monitor.value(0))) << text;
    EXPECT_TRUE(std::isnan(measured_offline(text, run).value.value_or(0))) << text;
  }
  for (const char* text : {"highest<=0.6 a", "first<=0.6 a > 9", "first<=0.4 G<=1 a = 4", "robustness F<=1 a > 0"}) {
    EXPECT_EQ(measured_offline(text, measured_run()).value, std::nullopt) << text;
  }
  EXPECT_EQ(measured_offline("first<=9 a > 4", measured_run()).value, 0.1);
  EXPECT_THROW(toy_measure_monitor("highest a", std::nullopt), Error);
}

TEST(Measures, OfRandomFormulasAgreeWithTheDefinitions) {
  using namespace reference;
  for_random_cases(300, [] {
    const FormulaTree tree = random_formula();
    RC_LOG() << formula_text(tree) << "\n";
    MeasureMonitor first = toy_measure_monitor("first<=#3 " + formula_text(tree), 0.4);
    MeasureMonitor robustness = toy_measure_monitor("robustness " + formula_text(tree), 0.4);
    ToyRun run = random_run(static_cast<size_t>(std::max(first.last_state(), robustness.last_state())) + 1);
    std::vector<double> times;
    for (size_t k = 0; k < run.size(); ++k) times.push_back(time_of_state(static_cast<int64_t>(k), 0.1));
    const auto lanes = static_cast<LaneMask>(1 + random_below(15));
    feed(first, run, lanes);
    feed(robustness, run, lanes);
    for (const size_t lane : EachLane(lanes)) {
      const RunContext context{&run, lane, run.size(), times, 4};
      RC_ASSERT(robustness.value(lane) == evaluate_by_definition(tree, context).robustness.value_or(std::nan("")));
      double expected = kInfinity;
      for (size_t k = 4; k-- > 0;) {
        FormulaTree later;
        later.op = "F";
        later.operands = {tree};
        later.from = later.to = static_cast<double>(k);
        if (evaluate_by_definition(later, context).value == true) expected = times[k];
      }
      RC_ASSERT(first.value(lane) == expected);
    }
  });
}

TEST(Queries, KeepTheirLevelsLimitsAndRelations) {
  const std::vector<Property> all = parse_toy(
      "const k = 0.25; Q(2 * k) = ? [ lowest<=1 a ] within [-k, 3]; \"m\": E=?[robustness a>0]; P[a>0] < P[b>0]");
  ASSERT_EQ(all.size(), 3);
  const Measure lowest = all[0].measure.value_or(Measure{});
  EXPECT_EQ(all[0].query, "Q(2 * k) = ? [ lowest<=1 a ] within [-k, 3]");
  EXPECT_EQ(lowest.kind, Measure::Kind::kLowest);
  EXPECT_EQ(lowest.quantile, 0.5);
  EXPECT_EQ(lowest.within.value_or(Measure::ValueLimits{}).low, -0.25);
  EXPECT_EQ(all[1].measure.value_or(Measure{}).kind, Measure::Kind::kRobustness);
  EXPECT_EQ(all[2].comparison.value_or(ProbabilityComparison{}).relation, Relation::kBelow);
  EXPECT_FALSE(all[2].threshold || all[2].measure || all[1].comparison);
}

TEST(Queries, ReserveNoNewWords) {
  EXPECT_EQ(error_message("const first = 1; const within = 2; let highest(x) = x; let lowest = a; let average = b;"
                          "let robustness = c; first < within; robustness > highest(average);"
                          "E=? [ first<=first first > lowest ] within [first, within]"),
            "");
  EXPECT_EQ(error_message("E <= 2; E < (a + b) & true; Q = 1"), "");
  const auto calls = std::make_shared<const Source>(Source{"test.bltl", "Q(a, b) > 0; Q(a) <= 3; Q(a) = 3"});
  EXPECT_EQ(parse_statements(calls).size(), 3);
}

TEST(Queries, AreRefusedWithTheCause) {
  const std::vector<std::pair<const char*, const char*>> cases = {
      {"E=? [ a ]", "1:7: expected a measure: 'first', "},
      {"E=? [ firstly a > 0 ]", "1:7: expected a measure"},
      {"E=? [ first<=1 a ]", "1:16: expected a truth value"},
      {"E=? [ highest<=1 a > 0 ]", "1:18: expected a number, but 'a > 0' is a truth value"},
      {"E=? [ lowest[2,1] a ]", "1:14: the window is reversed"},
      {"E=? [ average<=1 a ] within [1, 1]", "1:30: 'within' takes two finite limits"},
      {"E=? [ average<=1 a ] within [0, 1/0]", "1:30: 'within' takes two finite limits"},
      {"E=? [ average<=1 a ] within [0, b]", "1:33: a limit must be constant"},
      {"E=? [ average<=1 a ] within 3", "1:29: expected '['"},
      {"Q(1)=? [ first<=1 true ]", "1:2: a quantile's level lies above 0 and below 1"},
      {"Q=? [ first<=1 true ]", "1:2: a quantile needs its level"},
      {"Q(0.95)<=30 [ first<=60 true ]", "1:8: a mean or a quantile takes '=?' and no threshold"},
      {"E>(1 + 1) [ highest<=1 a ]", "1:2: a mean or a quantile takes '=?' and no threshold"},
      {"P [ true ]", "1:11: expected '>=', '>', '<=' or '<' and a second"},
      {"P [ true ] >= 0.5", "1:15: expected a second 'P [ .. ]' (a threshold is written"},
      {"P [ true ] >= P [ a ]", "1:19: expected a truth value"}};
  for (const auto& [text, message] : cases)
    EXPECT_THAT(error_message(text), StartsWith(std::string("test.bltl:") + message));

  ParseOptions constraints;
  constraints.conjoin = true;
  for (const char* text : {"true; E=? [ first<=1 true ]", "true; P [ true ] > P [ false ]"}) {
    EXPECT_THAT(error_message(text, constraints), StartsWith("test.bltl:1:7: a constraint is a formula"));
  }
}

ParseOptions with_score(const std::string& text) {
  ParseOptions options;
  options.score = std::make_shared<const Source>(Source{"--score", text});
  return options;
}

TEST(Score, IsTheMarginOfAFormulaThatSeesTheDefinitions) {
  const std::vector<Property> all = parse_toy("const k = 3; let far = a * k; true; false", with_score("far + 1"));
  for (const Property& property : all) {
    OfflineMonitor offline_monitor(property.score, {});
    offline_monitor.append(measured_run().front(), 0);
    EXPECT_EQ(offline_monitor.evaluate().robustness, 7);
  }
  EXPECT_EQ(all.size(), 2);
}

TEST(Score, IsOneNumber) {
  const std::vector<std::pair<const char*, const char*>> cases = {
      {"a > 0", "1:1: expected a number"},  {"F<=1 a > 0", "1:1: expected a number"},
      {"a + nope", "1:5: unknown name"},    {"a; b", "1:4: a score is one number"},
      {"P=? [ a ]", "1:1: a score is one"}, {"const k = 1", "1:7: a score is one number"},
      {" ", "1:1: the score is empty"}};
  for (const auto& [text, message] : cases) {
    EXPECT_THAT(error_message("true", with_score(text)), StartsWith(std::string("--score:") + message));
  }
}

}  // namespace
}  // namespace crowdcheck::logic
