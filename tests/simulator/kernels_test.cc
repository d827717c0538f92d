// Tests the vector simulation against the reference simulation, and against itself in other lanes. The comparisons that
// depend on the force law are in laws/every_law_test.cc.

#include <gmock/gmock.h>

#include "tests/simulator/comparisons.h"
#include "tests/simulator/runs.h"
#include "tests/support/instruction_sets.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

CROWDCHECK_ON_EACH_INSTRUCTION_SET(Kernels);

TEST_P(Kernels, AgreeWithTheReferenceInCollisions) {
  Scene scene =
      quiet_scene({walking("a", {0, 0}, {2, 0}), walking("b", {2, 0}, {-1, 0}), walking("c", {5, 0.6}, {1, -1})});
  scene.people[1].at.y = Distribution::uniform(0.05, 0.3);
  scene.people[1].mass = Distribution::uniform(40, 120);
  scene.walls = {{{4, 0}, {9, 0}}};
  parameter_named("helbing.A").in(scene.parameters) = scene.parameters.wall.strength = 0;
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
  Runs batch(scene, 100, lane_bit(2) | lane_bit(11) | lane_bit(12), 400);
  Runs alone(scene, 111, lane_bit(0), 40);
  batch.go_on(2);
  alone.go_on(2);
  EXPECT_EQ(fingerprint(batch, 11), fingerprint(alone, 0));
}

TEST(Simulation, StartingAgainForgetsThePast) {
  Runs used(busy_room(10), 50);
  used.go_on(4);
  used.simulation().start(1, 0, kAllLanes, 100);
  Runs fresh(busy_room(10));
  used.go_on(4);
  fresh.go_on(4);
  for (size_t lane = 0; lane < kLanes; ++lane) EXPECT_EQ(fingerprint(used, lane), fingerprint(fresh, lane));
}

TEST_P(Kernels, FindTheNearestAndEveryoneInReach) {
  Runs runs(busy_room(15));
  runs.go_on(6);
  Neighbours found;
  find_neighbours(runs.crowd(), 1.5F, found);
  for (size_t lane = 0; lane < kLanes; ++lane) {
    for (const int a : runs.present(lane)) {
      const size_t rank = found.rank[static_cast<size_t>(a)];
      double nearest = 1e9;
      for (const int b : runs.present(lane)) {
        const double distance = norm(runs.at(a, lane) - runs.at(b, lane));
        if (b != a) nearest = std::min(nearest, distance);
        if (b > a && distance < 1.499) {
          EXPECT_EQ(std::ranges::count_if(found.in_reach(), [&](Pair p) { return p.first == a && p.second == b; }), 1);
        }
      }
      EXPECT_NEAR(std::sqrt(found.nearest_squared[rank][lane]), nearest, 1e-5);
    }
  }
}

}  // namespace
}  // namespace crowdcheck
