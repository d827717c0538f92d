// Tests the vector simulation against the reference simulation, and against itself in other lanes. The comparisons that
// depend on the force law are in laws/every_law_test.cc.

#include <gmock/gmock.h>

#include "tests/simulator/comparisons.h"
#include "tests/simulator/simulated_runs.h"
#include "tests/support/instruction_sets.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

CROWDCHECK_ON_EACH_INSTRUCTION_SET(Kernels);

TEST_P(Kernels, AgreeWithTheReferenceInCollisions) {
  Scene scene =
      noiseless_scene({walking("a", {0, 0}, {2, 0}), walking("b", {2, 0}, {-1, 0}), walking("c", {5, 0.6}, {1, -1})});
  scene.people[1].at.y = Distribution::uniform(0.05, 0.3);
  scene.people[1].mass = Distribution::uniform(40, 120);
  scene.walls = {{{4, 0}, {9, 0}}};
  parameter_named("helbing.A").value_in(scene.parameters) = scene.parameters.wall.strength = 0;
  scene.step = 0.12;
  EXPECT_LT(drift_from_reference(scene, 2.4).back(), 1e-3);
}

TEST_P(Kernels, AgreeWithTheReferenceAmongManyWalls) {
  Scene scene = busy_room(8);
  for (int k = 0; k < 10; ++k) scene.obstacles.emplace_back(rectangle({0.6 * k, 1}, {0.6 * k + 0.05, 1.05}));
  const std::vector<double> drifts = drift_from_reference(scene, 2);
  EXPECT_LT(drifts[drifts.size() * 8 / 10], 3e-3);
}

TEST(Simulation, InGridsARunIsTheSameAloneAndInABatch) {
  Scene scene = large_crowd();
  scene.crowds[1].until = 100;
  SimulatedRuns batch(scene, 100, lane_bit(2) | lane_bit(11) | lane_bit(12), 400);
  SimulatedRuns alone(scene, 111, lane_bit(0), 40);
  batch.advance_seconds(2);
  alone.advance_seconds(2);
  EXPECT_EQ(lane_state(batch, 11), lane_state(alone, 0));
}

TEST(Simulation, StartingAgainForgetsThePast) {
  SimulatedRuns used(busy_room(10), 50);
  used.advance_seconds(4);
  used.simulation().start(1, 0, kAllLanes, 100);
  SimulatedRuns fresh(busy_room(10));
  used.advance_seconds(4);
  fresh.advance_seconds(4);
  for (size_t lane = 0; lane < kLanes; ++lane) EXPECT_EQ(lane_state(used, lane), lane_state(fresh, lane));
}

TEST_P(Kernels, FindTheNearestAndEveryoneInReach) {
  SimulatedRuns runs(busy_room(15));
  runs.advance_seconds(6);
  NeighbourList found;
  find_neighbours(runs.crowd(), 1.5F, found);
  for (size_t lane = 0; lane < kLanes; ++lane) {
    for (const int a : runs.present(lane)) {
      const size_t rank = found.rank[static_cast<size_t>(a)];
      double nearest = 1e9;
      for (const int b : runs.present(lane)) {
        const double distance = norm(runs.at(a, lane) - runs.at(b, lane));
        if (b != a) nearest = std::min(nearest, distance);
        if (b > a && distance < 1.499) {
          EXPECT_EQ(
              std::ranges::count_if(found.pairs_in_reach(), [&](SlotPair p) { return p.first == a && p.second == b; }),
              1);
        }
      }
      EXPECT_NEAR(std::sqrt(found.nearest_squared[rank][lane]), nearest, 1e-5);
    }
  }
}

}  // namespace
}  // namespace crowdcheck
