// Tests how the people of a run are drawn and placed, and their noise, against moments that are known in closed form.

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "tests/simulator/simulated_runs.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

struct MeanAndDeviation {
  double mean = 0;
  double deviation = 0;
};

// The mean and standard deviation of a quantity over 3,200 runs, after `seconds`.
template <typename Measure>
MeanAndDeviation moments_of(const Scene& scene, double seconds, Measure measure) {
  constexpr uint64_t kRuns = 3200;
  SimulatedRuns runs(scene);
  double sum = 0;
  double squares = 0;
  for (uint64_t first = 0; first < kRuns; first += kLanes) {
    runs.simulation().start(1, first, kAllLanes, last_state_at_or_before(seconds, scene.step));
    runs.advance_seconds(seconds);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const double value = measure(runs, lane);
      sum += value;
      squares += value * value;
    }
  }
  return {sum / kRuns, std::sqrt(squares / kRuns - sum * sum / kRuns / kRuns)};
}

Scene square_with(Crowd crowd, double side) {
  Scene scene = noiseless_scene({});
  scene.zones = {{"square", rectangle({0, 0}, {side, side}), {}}};
  scene.crowds = {std::move(crowd)};
  return scene;
}

TEST(PopulationSampling, ANormalIsTruncatedToValidValues) {
  Scene scene = noiseless_scene({standing("a", {})});
  scene.people[0].direction = RandomVec2::fixed({2, 0});
  scene.people[0].speed = Distribution::normal(0, 1);
  scene.parameters.tau = 0.05;
  const MeanAndDeviation speed =
      moments_of(scene, 0.05, [](const SimulatedRuns& runs, size_t lane) { return runs.velocity(0, lane).x; });
  EXPECT_NEAR(speed.mean, std::sqrt(2 / std::numbers::pi), 0.04);
  EXPECT_NEAR(speed.deviation, std::sqrt(1 - 2 / std::numbers::pi), 0.04);
}

TEST(PopulationSampling, ArrivalsArePoissonUntilTheyStop) {
  Scene scene = square_with(crowd_of("late", 0, 0), 30);
  scene.crowds[0].rate = 2;
  scene.crowds[0].until = 1.5;
  const auto count = [](const SimulatedRuns& runs, size_t lane) {
    return static_cast<double>(runs.present(lane).size());
  };
  const MeanAndDeviation alone = moments_of(scene, 2, count);
  EXPECT_NEAR(alone.mean, 3, 0.12);
  EXPECT_NEAR(alone.deviation, std::sqrt(3), 0.1);
  scene.crowds[0].group_sizes = {{1, 1}, {3, 1}};
  EXPECT_NEAR(moments_of(scene, 2, count).mean, 3, 0.2);
}

TEST(PopulationSampling, AGroupSharesOneDrawOfItsGoal) {
  Scene scene = noiseless_scene({heading_for("a", {0, 0}, {9, 0}), heading_for("b", {0, 0.8}, {9, 0})});
  for (Person& person : scene.people) {
    person.group = "g";
    person.goals.push_back({std::nullopt, RandomVec2::fixed({-9, 0}), 3});
  }
  const MeanAndDeviation east = moments_of(scene, 0.05, [](const SimulatedRuns& runs, size_t lane) {
    EXPECT_GT(runs.velocity(0, lane).x * runs.velocity(1, lane).x, 0);
    return runs.velocity(0, lane).x > 0 ? 1.0 : 0.0;
  });
  EXPECT_NEAR(east.mean, 0.25, 0.03);
}

TEST(PopulationSampling, AGoalPointMayBeDrawn) {
  Scene scene = noiseless_scene({heading_for("a", {0, 0}, {})});
  scene.people[0].goals[0].point = {Distribution::uniform(3, 6), Distribution::fixed(0)};
  scene.obstacles = {Circle{{1.5, 0}, 0.3}};
  SimulatedRuns runs(scene);
  runs.advance_seconds(10);
  EXPECT_EQ(runs.crowd()[0].arrived, kAllLanes);
  const auto [least, most] = std::ranges::minmax(runs.crowd()[0].at.x);
  EXPECT_GT(most - least, 1.5);
}

TEST(PopulationSampling, PeopleWaitUntilTheirStartAndLeaveAfterArriving) {
  Scene scene = noiseless_scene({heading_for("a", {0, 0}, {2, 0})});
  scene.people[0].start = Distribution::fixed(1);
  scene.people[0].leaves = true;
  SimulatedRuns runs(scene);
  runs.advance_seconds(1);
  EXPECT_EQ(runs.at(0), Vec2{});
  uint64_t steps = 20;
  for (; steps < 100 && !runs.arrived(0); ++steps) runs.step();
  EXPECT_EQ(runs.present(0).size(), 1);
  runs.advance_seconds(1);
  EXPECT_TRUE(runs.present(0).empty());
  EXPECT_TRUE(runs.arrived(0));
  EXPECT_EQ(runs.simulation().agent_steps(0), steps);
}

TEST(PopulationSampling, CrowdsArePlacedClearOfEverythingUpToADenseLattice) {
  for (const int count : {20, 100}) {
    Scene scene = square_with(crowd_of("c", count, 0), 4);
    scene.obstacles = {Circle{{1, 1}, 0.3}};
    scene.people = {standing("a", {3, 3})};
    const SimulatedRuns runs(scene);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      ASSERT_EQ(runs.present(lane).size(), count + 1);
      for (int a = 0; a <= count; ++a) {
        EXPECT_TRUE(contains(scene.zones[0].shape, runs.at(a, lane)));
        EXPECT_GE(norm(runs.at(a, lane) - Vec2{1, 1}), 0.5);
        for (int b = 0; b < a; ++b) ASSERT_GE(norm(runs.at(a, lane) - runs.at(b, lane)), 0.4);
      }
    }
    EXPECT_NE(runs.at(5, 0), runs.at(5, 1));
  }
  EXPECT_THAT([] { SimulatedRuns(square_with(crowd_of("c", 150, 0), 4)); },
              ThrowsMessage<Error>(HasSubstr("crowd 'c' does not fit in zone 'square'")));
}

TEST(PopulationSampling, CrowdsThatShareAZoneFitInEveryRun) {
  Scene scene = square_with(crowd_of("c", 26, 0), 3);
  scene.crowds.push_back(crowd_of("d", 26, 0));
  for (uint64_t first = 0; first < 64; first += kLanes) EXPECT_EQ(SimulatedRuns(scene, first).present(7).size(), 52);
}

TEST(PopulationSampling, AnArrivingGroupThatCouldNeverEnterIsAnError) {
  Scene scene = square_with(crowd_of("c", 0, 0), 0.3);
  scene.crowds[0].rate = 1;
  scene.crowds[0].group_sizes = {{1, 9}, {6, 1}};
  EXPECT_THAT([&] { SimulatedRuns{scene}; }, ThrowsMessage<Error>(HasSubstr("no room for a group of 6")));
}

TEST(PopulationSampling, NobodyIsPlacedWhereTheGoalCannotBeReached) {
  Scene scene = square_with(crowd_of("c", 20, 0, 1), 6);
  scene.zones.push_back({"out", rectangle({8, 0}, {9, 6}), {}});
  scene.walls = {{{1, 1}, {4, 1}, {4, 4}, {1, 4}, {1, 1}}};
  const SimulatedRuns runs(scene);
  EXPECT_THAT(runs.warnings(), testing::ElementsAre(HasSubstr("walled off")));
  for (const int slot : runs.present(3)) EXPECT_FALSE(contains(rectangle({1, 1}, {4, 4}), runs.at(slot, 3)));
}

TEST(PopulationSampling, APersonInAPillarIsAnErrorUnlessObserved) {
  Scene scene = noiseless_scene({standing("a", {0.1, 0})});
  scene.obstacles = {Circle{{0, 0}, 0.5}};
  EXPECT_THAT([&] { SimulatedRuns{scene}; },
              ThrowsMessage<Error>(HasSubstr("person 'a' is placed inside an obstacle")));
  scene.people[0].observed = true;
  const SimulatedRuns runs(scene);
  EXPECT_NEAR(runs.at(0).x, 0.7, 0.05);
  EXPECT_THAT(runs.warnings(), testing::ElementsAre(HasSubstr("observed person 'a'")));
}

TEST(Noise, StartNoiseBlursOnlyThoseWhoWereObserved) {
  Scene scene = noiseless_scene({walking("seen", {0, 0}, {1, 0}), walking("told", {50, 0}, {1, 0})});
  scene.people[0].observed = true;
  scene.parameters.noise.start = 0.1;
  EXPECT_NEAR(moments_of(scene, 0, [](const SimulatedRuns& runs, size_t lane) { return runs.at(0, lane).y; }).deviation,
              0.1, 0.005);
  EXPECT_NEAR(
      moments_of(scene, 0, [](const SimulatedRuns& runs, size_t lane) { return runs.velocity(0, lane).y; }).deviation,
      0.2, 0.01);
  EXPECT_EQ(moments_of(scene, 0, [](const SimulatedRuns& runs, size_t lane) { return runs.at(1, lane).y; }).deviation,
            0);
}

// With tau equal to the step, the velocity is the preferred one.
TEST(Noise, IntentSettlesAtItsDeviationAndIsSharedByCompanions) {
  Scene scene = noiseless_scene({walking("a", {0, 0}, {2, 0}), walking("b", {0, 50}, {2, 0})});
  scene.people[0].group = scene.people[1].group = "g";
  scene.parameters.group = {0, 0, 0, 0};
  scene.parameters.tau = 0.05;
  scene.parameters.noise = {.force = 0, .intent = 0.1, .start = 0, .intent_memory = 0.5, .intent_spread = 0};
  const double settled = 0.1 * (0.3 + 0.7 * 2) * std::sqrt(0.5 / 2);
  const auto sideways = [](const SimulatedRuns& runs, size_t lane) { return runs.velocity(0, lane).y; };
  const auto product = [](const SimulatedRuns& runs, size_t lane) {
    return runs.velocity(0, lane).y * runs.velocity(1, lane).y;
  };
  EXPECT_NEAR(moments_of(scene, 2, sideways).deviation / settled, 1, 0.05);
  EXPECT_NEAR(moments_of(scene, 2, product).mean / (settled * settled), 0.8, 0.08);
}

TEST(Noise, NoWanderTurnsSomeoneAwayFromTheirGoal) {
  Scene scene = noiseless_scene({heading_for("a", {0, 0}, {100, 0}, 1)});
  scene.parameters.noise.intent = 5;
  SimulatedRuns runs(scene);
  runs.advance_seconds(20);
  EXPECT_THAT(runs.crowd()[0].at.x, testing::Each(testing::AllOf(testing::Gt(9), testing::Lt(30))));
}

TEST(Noise, ForceNoiseGivesTheVarianceOfTheUpdate) {
  Scene scene = noiseless_scene({standing("a", {})});
  scene.parameters.noise.force = 0.3;
  const MeanAndDeviation velocity =
      moments_of(scene, 2, [](const SimulatedRuns& runs, size_t lane) { return runs.velocity(0, lane).x; });
  EXPECT_NEAR(velocity.deviation, 0.3 * std::sqrt(0.05 / (1 - 0.81)), 0.007);
  EXPECT_NEAR(velocity.mean, 0, 0.01);
}

}  // namespace
}  // namespace crowdcheck
