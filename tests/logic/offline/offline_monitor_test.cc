#include <gtest/gtest.h>

#include <cmath>

#include "tests/logic/toy_world.h"

namespace crowdcheck::logic {
namespace {

ToyRun rising_signal() { return with_signals({{1}, {2}, {4}}); }

TEST(OfflineMonitor, GivesRobustnessApartFromTheVerdict) {
  EXPECT_EQ(evaluate_offline_on("G a > 0.25", rising_signal()).robustness, 0.75);
  EXPECT_EQ(evaluate_offline_on("1 / c >= 2 / c", rising_signal()).robustness, 0);
  EXPECT_EQ(evaluate_offline_on("!(0/0 > a)", rising_signal()).robustness, HUGE_VAL);
  for (const auto& [text, holds] : {std::pair("a = 1", true), {"!(a >= 1)", false}, {"a < 1", false}}) {
    const OfflineVerdict evaluation = evaluate_offline_on(text, rising_signal());
    EXPECT_EQ(evaluation.value, holds) << text;
    EXPECT_EQ(evaluation.robustness, 0) << text;
    EXPECT_FALSE(std::signbit(evaluation.robustness.value_or(-1))) << text;
  }
}

TEST(OfflineMonitor, LeavesOpenWhatDependsOnStatesAfterTheLast) {
  EXPECT_EQ(evaluate_offline_on("G<=10 a > 0", rising_signal()).value, std::nullopt);
  EXPECT_EQ(evaluate_offline_on("F<=10 a > 3", rising_signal()).value, true);
  EXPECT_EQ(evaluate_offline_on("F<=10 a > 3", rising_signal()).robustness, std::nullopt);
  EXPECT_EQ(evaluate_offline_on("true", {}).value, std::nullopt);
}

TEST(OfflineMonitor, TakesWindowsFarPastTheEnd) {
  EXPECT_EQ(evaluate_offline_on("G<=1e300 F<=1e12 a > 0", rising_signal()).value, std::nullopt);
  EXPECT_EQ(evaluate_offline_on("G<=1e12 once a > 0", rising_signal()).value, true);
  EXPECT_EQ(evaluate_offline_on("G[#2,#1000000002] once<=#1e9 a = 4", rising_signal()).value, true);
  EXPECT_EQ(evaluate_offline_on("G[#2,#1000000003] once<=#1e9 a = 4", rising_signal()).value, std::nullopt);
  EXPECT_EQ(evaluate_offline_on("X<=1e6 (true since[999999.9,1e6] a = 2)", rising_signal()).value, true);
}

TEST(OfflineMonitor, NeedsTheStateThatShowsAGapInTheRecording) {
  ToyRun run = rising_signal();
  OfflineMonitor offline_monitor(toy_formula("G<=1 a < 3"), {1, 0.1, std::nullopt});
  offline_monitor.append(run[0], 0);
  offline_monitor.append(run[1], 0.1);
  ASSERT_TRUE(offline_monitor.needs_state_at(5));
  offline_monitor.append(run[2], 5);
  EXPECT_FALSE(offline_monitor.needs_state_at(5.1));
  EXPECT_EQ(offline_monitor.evaluate().value, true);
}

TEST(OfflineMonitor, LooksBackFromAfterTheEndAtStatesThatAreCloserThanUsual) {
  ToyRun run = rising_signal();
  OfflineMonitor offline_monitor(toy_formula("X<=#3 once<=0.15 a = 2"), {1, 0.1, std::nullopt});
  offline_monitor.append(run[0], 0);
  offline_monitor.append(run[1], 0.1);
  offline_monitor.append(run[2], 0.125);
  EXPECT_EQ(offline_monitor.evaluate().value, true);
}

TEST(OfflineMonitor, KnowsNothingAfterASingleStateWithNoInterval) {
  ToyRun run = rising_signal();
  OfflineMonitor offline_monitor(toy_formula("G<=0.01 a = 1"), {});
  offline_monitor.append(run[0], 0);
  EXPECT_EQ(offline_monitor.evaluate().value, std::nullopt);
}

}  // namespace
}  // namespace crowdcheck::logic
