#include <gtest/gtest.h>

#include <cmath>

#include "tests/logic/toy_world.h"

namespace crowdcheck::logic {
namespace {

ToyRun rising_signal() { return with_signals({{1}, {2}, {4}}); }

TEST(Trace, GivesRobustnessApartFromTheVerdict) {
  EXPECT_EQ(traced("G a > 0.25", rising_signal()).robustness, 0.75);
  EXPECT_EQ(traced("1 / c >= 2 / c", rising_signal()).robustness, 0);
  EXPECT_EQ(traced("!(0/0 > a)", rising_signal()).robustness, HUGE_VAL);
  for (const auto& [text, holds] : {std::pair("a = 1", true), {"!(a >= 1)", false}, {"a < 1", false}}) {
    const Evaluation evaluation = traced(text, rising_signal());
    EXPECT_EQ(evaluation.value, holds) << text;
    EXPECT_EQ(evaluation.robustness, 0) << text;
    EXPECT_FALSE(std::signbit(evaluation.robustness.value_or(-1))) << text;
  }
}

TEST(Trace, LeavesOpenWhatDependsOnStatesAfterTheLast) {
  EXPECT_EQ(traced("G<=10 a > 0", rising_signal()).value, std::nullopt);
  EXPECT_EQ(traced("F<=10 a > 3", rising_signal()).value, true);
  EXPECT_EQ(traced("F<=10 a > 3", rising_signal()).robustness, std::nullopt);
  EXPECT_EQ(traced("true", {}).value, std::nullopt);
}

TEST(Trace, TakesWindowsFarPastTheEnd) {
  EXPECT_EQ(traced("G<=1e300 F<=1e12 a > 0", rising_signal()).value, std::nullopt);
  EXPECT_EQ(traced("G<=1e12 once a > 0", rising_signal()).value, true);
  EXPECT_EQ(traced("G[#2,#1000000002] once<=#1e9 a = 4", rising_signal()).value, true);
  EXPECT_EQ(traced("G[#2,#1000000003] once<=#1e9 a = 4", rising_signal()).value, std::nullopt);
  EXPECT_EQ(traced("X<=1e6 (true since[999999.9,1e6] a = 2)", rising_signal()).value, true);
}

TEST(Trace, NeedsTheStateThatShowsAGapInTheRecording) {
  ToyRun run = rising_signal();
  Trace trace(toy_formula("G<=1 a < 3"), {1, 0.1, std::nullopt});
  trace.append(run[0], 0);
  trace.append(run[1], 0.1);
  ASSERT_TRUE(trace.needs(5));
  trace.append(run[2], 5);
  EXPECT_FALSE(trace.needs(5.1));
  EXPECT_EQ(trace.evaluate().value, true);
}

TEST(Trace, LooksBackFromAfterTheEndAtStatesThatAreCloserThanUsual) {
  ToyRun run = rising_signal();
  Trace trace(toy_formula("X<=#3 once<=0.15 a = 2"), {1, 0.1, std::nullopt});
  trace.append(run[0], 0);
  trace.append(run[1], 0.1);
  trace.append(run[2], 0.125);
  EXPECT_EQ(trace.evaluate().value, true);
}

TEST(Trace, KnowsNothingAfterASingleStateWithNoInterval) {
  ToyRun run = rising_signal();
  Trace trace(toy_formula("G<=0.01 a = 1"), {});
  trace.append(run[0], 0);
  EXPECT_EQ(trace.evaluate().value, std::nullopt);
}

}  // namespace
}  // namespace crowdcheck::logic
