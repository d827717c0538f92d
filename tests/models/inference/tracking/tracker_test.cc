// Tests that the tracker keeps one trace for each person through crossings, gaps, outliers and several sensors.
#include "models/inference/tracking/tracker.h"

#include <gmock/gmock.h>

#include <cmath>

#include "base/error.h"
#include "base/random.h"

namespace crowdcheck {
namespace {

using testing::ElementsAre;

std::vector<uint64_t> trace_numbers(Tracker& tracker, double time, const std::vector<Detection>& detections) {
  tracker.update(time, detections);
  std::vector<uint64_t> numbers;
  for (const size_t match : tracker.matches()) numbers.push_back(tracker.traces()[match].number);
  return numbers;
}

Detection named_detection(const char* id, Vec2 at) { return {at, {}, 0, id}; }

TEST(Tracker, FollowsOnePersonThroughUnevenAndEmptyFrames) {
  Tracker tracker;
  const Vec2 velocity = {1.2, -0.5};
  EXPECT_TRUE(tracker.update(-1, {}).empty());
  for (const double time : {0.0, 0.3, 0.35, 1.0, 1.1, 2.0})
    EXPECT_THAT(trace_numbers(tracker, time, {{time * velocity}}), ElementsAre(1));
  const PersonTrace trace = tracker.update(3, {}).front();
  EXPECT_LT(norm(trace.velocity - velocity), 0.01);
  EXPECT_LT(norm(trace.position - 3 * velocity), 0.02);
  EXPECT_NEAR(trace.age_seconds, 3, 1e-9);
  EXPECT_NEAR(trace.unseen_seconds, 1, 1e-9);
  EXPECT_THAT(trace_numbers(tracker, 3.5, {{3.5 * velocity}}), ElementsAre(1));
  EXPECT_THAT(trace_numbers(tracker, 6, {{6 * velocity}}), ElementsAre(2));
}

TEST(Tracker, KeepsPeopleApartAsTheyCross) {
  Tracker tracker;
  for (int k = -5; k <= 5; ++k) {
    const double time = 0.4 * k;
    EXPECT_THAT(trace_numbers(tracker, time, {{{time, 0.1}}, {{-time, -0.1}}}), ElementsAre(1, 2));
  }
}

TEST(Tracker, AnOutlierStartsATraceAndDisplacesNobody) {
  Tracker tracker;
  trace_numbers(tracker, 0, {{{0, 0}}, {{1, 0}}});
  EXPECT_THAT(trace_numbers(tracker, 0.4, {{{1, 0}}, {{50, 0}}}), ElementsAre(2, 3));
}

TEST(Tracker, VelocitiesSettleWhatPositionsWouldGetWrong) {
  Tracker tracker;
  trace_numbers(tracker, 0, {{{0, 0}, Vec2{1.5, 0}}, {{0.7, 0}, Vec2{-1.5, 0}}});
  EXPECT_THAT(trace_numbers(tracker, 0.4, {{{0.1, 0}, Vec2{-1.5, 0}}, {{0.6, 0}, Vec2{1.5, 0}}}), ElementsAre(2, 1));
}

TEST(Tracker, TwoWhoStandOnOneSpotStayTwo) {
  Tracker tracker;
  for (int k = 0; k < 20; ++k)
    EXPECT_THAT(trace_numbers(tracker, k, {{{3, 3}}, {{3, 3}}}), testing::UnorderedElementsAre(1, 2));
  EXPECT_EQ(tracker.traces()[0].velocity, Vec2{});
}

TEST(Tracker, SensorsShareAndHandOverACouple) {
  for (const double lag : {0.0, 0.013, 0.2}) {
    Tracker tracker;
    for (int k = 0; k < 30; ++k) {
      const auto expect_seen = [&](int sensor, double time, double bias) {
        const std::vector<Detection> seen = {{{time + bias, bias}, {}, sensor},
                                             {{time + bias, 0.6 + bias}, {}, sensor}};
        EXPECT_THAT(trace_numbers(tracker, time, seen), ElementsAre(1, 2)) << lag << " " << k;
      };
      if (k < 20) expect_seen(0, 0.4 * k, 0);
      if (k > 10) expect_seen(1, 0.4 * k + lag, 0.1);
    }
  }
}

TEST(Tracker, ASecondSensorConfirmsOrAddsWithinAFrame) {
  Tracker tracker;
  EXPECT_THAT(trace_numbers(tracker, 0, {{{0.6, 0}, {}, 7}, {{0, 0}, {}, 3}, {{5, 0}, {}, 3}, {{5.1, 0}, {}, 7}}),
              ElementsAre(3, 1, 2, 2));
}

TEST(Tracker, IdsWinOverMotionAndMayComeAndGo) {
  Tracker tracker;
  trace_numbers(tracker, 0, {named_detection("a", {0, 0}), named_detection("b", {1, 0}), {{5, 0}}});
  EXPECT_THAT(trace_numbers(tracker, 0.4, {named_detection("b", {0, 0}), named_detection("a", {1, 0}), {{5, 0}}}),
              ElementsAre(2, 1, 3));
  EXPECT_THAT(trace_numbers(tracker, 0.8, {named_detection("c", {5, 0})}), ElementsAre(3));
  EXPECT_THAT(trace_numbers(tracker, 1.2, {{{5, 0}}}), ElementsAre(3));
  EXPECT_THAT(trace_numbers(tracker, 1.6, {named_detection("d", {5, 0})}), ElementsAre(4));
  EXPECT_THAT(trace_numbers(tracker, 2, {named_detection("c", {900, 0})}), ElementsAre(3));
  EXPECT_EQ(tracker.traces()[tracker.matches()[0]].velocity, Vec2{});
}

TEST(Tracker, ABadFrameChangesNothing) {
  Tracker tracker;
  trace_numbers(tracker, 1, {{{0, 0}}});
  EXPECT_THROW(trace_numbers(tracker, 0.5, {}), Error);
  EXPECT_THROW(trace_numbers(tracker, std::nan(""), {}), Error);
  EXPECT_THROW(trace_numbers(tracker, 9, {{{std::nan(""), 0}}}), Error);
  EXPECT_THROW(trace_numbers(tracker, 9, {named_detection("a", {0, 0}), named_detection("a", {1, 0})}), Error);
  EXPECT_THAT(trace_numbers(tracker, 1.4, {{{0, 0}}}), ElementsAre(1));
}

TEST(Tracker, HoldsOnlyRecentTraces) {
  Tracker tracker;
  for (int k = 0; k < 5000; ++k) trace_numbers(tracker, 0.5 * k, {{{0, 0}}, {{100.0 + 50 * k, 0}}});
  EXPECT_EQ(tracker.traces().size(), 6);
  EXPECT_EQ(tracker.traces().front().detections, 5000);
}

TEST(Tracker, FindsEveryoneInAWideCrowd) {
  Tracker tracker;
  RandomStream random(run_key(2, 0), 0);
  std::vector<Detection> crowd;
  for (int row = -10; row < 10; ++row) {
    for (int column = -10; column < 10; ++column) crowd.push_back({{1.37 * column, 1.13 * row}});
  }
  const std::vector<uint64_t> first = trace_numbers(tracker, 0, crowd);
  for (int k = 1; k < 10; ++k) {
    for (Detection& each : crowd) each.position += Vec2{0.2, -0.15} + 0.02 * random.normal2();
    EXPECT_EQ(trace_numbers(tracker, 0.2 * k, crowd), first);
  }
}

}  // namespace
}  // namespace crowdcheck
