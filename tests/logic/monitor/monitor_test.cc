#include <gmock/gmock.h>

#include <cmath>

#include "logic/monitor/truth_buffer.h"
#include "tests/logic/toy_world.h"

namespace crowdcheck::logic {
namespace {

ToyRun crowd_of(size_t people, size_t states) { return with_heights(std::vector(states, std::vector(people, 1.0))); }

auto throws_error(const char* text) { return testing::ThrowsMessage<Error>(testing::HasSubstr(text)); }

TEST(Monitor, KnowsItsLastState) {
  const auto last = [](const char* text) { return Monitor(toy_formula(text), {0.1, 2}).last_state(); };
  EXPECT_EQ(last("a > 0"), 0);
  EXPECT_EQ(last("F<=0.3 a > 0"), 3);
  EXPECT_EQ(last("G<=1 X<=0.25 once<=5 a > 0"), 13);
  EXPECT_EQ(last("G F<=1 a > 0"), 30);
  EXPECT_EQ(last("X<=3 G a > 0"), 30);
}

TEST(Monitor, NeedsADurationForAnUnboundedFutureOperator) {
  EXPECT_THAT([] { run_monitor_on("a = 0 & F b > 0", with_signals({{}})); },
              throws_error("1:9: this operator has no bound"));
  EXPECT_EQ(run_monitor_on("X once a = 0", with_signals({{}})).holds(), kAllLanes);
}

TEST(Monitor, TakesHugeBoundsAndEmptyWindows) {
  const ToyRun run = with_signals({{1, 0}, {0, 0}, {0, 1}});
  for (const char* text :
       {"F<=1e300 b = 1", "G<=0.2 F<=1e12 b = 1", "a < 2 U<=#1e18 b = 1", "G<=1e30 true", "!G<=1e30 F<=0.1 b = 1",
        "X historically<=1e30 b = 0", "G[0.11,0.19] false", "!once[1e9,2e9] true"}) {
    EXPECT_EQ(run_monitor_on(text, run).holds(), kAllLanes) << text;
  }
  EXPECT_EQ(run_monitor_on("F[1e9,2e9] G<=1e9 a = 1", run).undecided(), kAllLanes);
}

TEST(Monitor, ForgetsTheFirstStateWhenAPastWindowHasLeftIt) {
  const ToyRun run = with_signals({{0, 1}, {0, 0}, {0, 0}, {0, 0}});
  EXPECT_EQ(run_monitor_on("G<=#2 (a = 0 since<=#2 b = 1)", run).holds(), kAllLanes);
  EXPECT_EQ(run_monitor_on("G<=#3 (a = 0 since<=#2 b = 1)", run).fails(), kAllLanes);
}

TEST(Monitor, FollowsALongRunThroughNestedWindows) {
  Monitor monitor(toy_formula("G<=1e9 (a = 1 => F<=60 b = 1)"), {0.1, std::nullopt});
  ToyRun states = with_signals({{1, 0}, {1, 1}});
  monitor.start(states[0], kAllLanes);
  for (int k = 1; k <= 601 * 100; ++k) monitor.observe(states[k % 601 == 600 ? 1 : 0]);
  for (int k = 1; k < 600; ++k) monitor.observe(states[0]);
  EXPECT_EQ(monitor.undecided(), kAllLanes);
  monitor.observe(states[0]);
  EXPECT_EQ(monitor.fails(), kAllLanes);
}

TEST(Monitor, EvaluatesATermForALargeCrowdInOneCall) {
  ToyRun run = crowd_of(20000, 2);
  run[0].heights[12345].fill(0);
  run[1].heights[12345][3] = 0;
  Monitor monitor(toy_formula("forall p in everyone: (F<=0.1 height(p) > 0) & forall q in crew: G<=0.1 present(q)"),
                  {0.1, std::nullopt});
  monitor.start(run[0], kAllLanes);
  monitor.observe(run[1]);
  EXPECT_EQ(monitor.fails(), lane_bit(3));
  EXPECT_EQ(monitor.undecided(), 0);
  EXPECT_EQ(run[1].calls, 2);
}

TEST(Monitor, RefusesWhatWouldNotFitInMemory) {
  EXPECT_THAT(
      [] {
        run_monitor_on("forall p in everyone: forall q in others(p): F<=1 height(p) > height(q)", crowd_of(2000, 1));
      },
      throws_error("1:1: this formula needs too much memory"));
}

TEST(TruthBuffer, KeepsOnlyOpenStatesAndStaysWithinItsBudget) {
  TruthBuffer stream;
  stream.reset({0, 1'000'000}, 2);
  size_t spare_bytes = 16 * 2 * sizeof(LaneTruth);
  for (int64_t state = 0; state < 1000; ++state) {
    stream.advance(state - 10, state - 15);
    ASSERT_TRUE(stream.merge(state, 1, state % 3 == 0 ? kHolds : kFails, spare_bytes));
  }
  EXPECT_EQ(stream.at(984, 1), kHolds);
  EXPECT_EQ(stream.at(984, 0), LaneTruth{});
  EXPECT_FALSE(stream.merge(984, 0, kHolds, spare_bytes));
  EXPECT_THROW(stream.merge(1000, 0, kHolds, spare_bytes), std::length_error);
}

TEST(Monitor, DecidesAQuantifierOverNobody) {
  EXPECT_EQ(run_monitor_on("G<=1 forall p in everyone: F<=1 height(p) > 0", crowd_of(0, 1)).holds(), kAllLanes);
  EXPECT_EQ(run_monitor_on("exists p in everyone: F<=1 height(p) > 0", crowd_of(0, 1)).fails(), kAllLanes);
}

TEST(Monitor, SkipsTheOperandsAfterOneThatDecides) {
  ToyRun run = with_heights({{NAN}});
  Monitor monitor(toy_formula("present(ann) & height(ann) > 0 & a > 0"), {0.1, std::nullopt});
  monitor.start(run[0], kAllLanes);
  EXPECT_EQ(run[0].calls, 1);
}

TEST(Undefined, IsReportedOnlyWhereItIsEvaluated) {
  const ToyRun ann_leaves = with_heights({{1, 1}, {2, 1}, {NAN, 1}, {NAN, 2}, {NAN, 2}, {NAN, 2}});
  const std::vector<std::pair<const char*, bool>> cases = {{"G<=#3 height(ann) > 0", true},
                                                           {"G<=#3 !(height(ann) < 0)", true},
                                                           {"F<=#3 height(ann) > 5 | height(bob) = 2", true},
                                                           {"0/0 > 1", true},
                                                           {"mean(p in taller(9): 1) != 0", true},
                                                           {"forall p in everyone: G<=#3 height(p) > 0", true},
                                                           {"G<=#1 (present(ann) => X height(ann) > 0)", true},
                                                           {"G<=#1 height(ann) > 0", false},
                                                           {"F<=#3 height(ann) = 2", false},
                                                           {"(G<=#1 height(ann) > 0) & G<=#3 height(bob) > 0", false},
                                                           {"G<=#3 present(ann) => height(ann) > 0", false},
                                                           {"F<=#3 present(ann) & height(ann) > 5", false},
                                                           {"G<=#3 forall p in everyone: height(p) > 0", false},
                                                           {"forall p in everyone: F<=#3 height(p) = 2", false},
                                                           {"G<=#3 (present(ann) => F<=#1 height(ann) = 2)", false},
                                                           {"G<=#2 forall p in everyone: F<=#3 height(p) = 2", false}};
  for (const auto& [text, touched] : cases) {
    EXPECT_EQ(run_monitor_on(text, ann_leaves).touched_undefined(), touched ? kAllLanes : 0) << text;
    EXPECT_EQ(evaluate_offline_on(text, ann_leaves).touched_undefined, touched) << text;
  }
}

}  // namespace
}  // namespace crowdcheck::logic
