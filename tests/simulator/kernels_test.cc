// The vector path against the plain one, and against itself in other lanes.

#include <gmock/gmock.h>

#include "tests/simulator/runs.h"
#include "tests/support/force_laws.h"
#include "tests/support/instruction_sets.h"
#include "tests/support/reference_simulation.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

CROWDCHECK_ON_EACH_INSTRUCTION_SET(Kernels);

// For each person of each lane, how far the two paths have drifted apart; ascending.
std::vector<double> drift_from_plain(const Scene& scene, double seconds) {
  Runs runs(scene);
  runs.go_on(seconds);
  ReferenceSimulation plain(runs.site());
  std::vector<double> drifts;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    plain.start(1, lane);
    for (int64_t state = last_state_by(seconds, scene.step); state > 0; --state) plain.advance();
    const std::vector<int> slots = runs.present(lane);
    EXPECT_EQ(slots.size(), plain.people().size());
    for (size_t k = 0; k < std::min(slots.size(), plain.people().size()); ++k) {
      drifts.push_back(norm(runs.at(slots[k], lane) - plain.people()[k].at));
    }
  }
  std::ranges::sort(drifts);
  return drifts;
}

// Forces under 0.001 m/s^2 are dropped, and the rules have thresholds that rounding can tip, so over many steps a
// few people must be allowed to differ.
TEST_P(Kernels, AgreeWithThePlainEquations) {
  Scene scene = busy_room(12);
  scene.crowds[0].velocity = {Distribution::normal(0, 0.5), Distribution::normal(0, 0.5)};
  for (const SfmParameters& parameters : with_each_law()) {
    scene.parameters = parameters;
    scene.parameters.noise.intent_along = parameters.law == &helbing_law() ? 1 : 0.2;
    EXPECT_LT(drift_from_plain(scene, 0.1).back(), 1e-4) << parameters.law->name;
    const std::vector<double> later = drift_from_plain(scene, 1.5);
    EXPECT_LT(later[later.size() * 8 / 10], 3e-3) << parameters.law->name;
  }
}

TEST_P(Kernels, AgreeWithThePlainEquationsInCollisions) {
  Scene scene =
      quiet_scene({walking("a", {0, 0}, {2, 0}), walking("b", {2, 0}, {-1, 0}), walking("c", {5, 0.6}, {1, -1})});
  scene.people[1].at.y = Distribution::uniform(0.05, 0.3);
  scene.people[1].mass = Distribution::uniform(40, 120);
  scene.walls = {{{4, 0}, {9, 0}}};
  parameter_named("helbing.A").in(scene.parameters) = scene.parameters.wall.strength = 0;
  scene.step = 0.12;
  EXPECT_LT(drift_from_plain(scene, 2.4).back(), 1e-3);
}

TEST_P(Kernels, AgreeWithThePlainEquationsAmongManyWalls) {
  Scene scene = busy_room(8);
  for (int k = 0; k < 10; ++k) scene.obstacles.emplace_back(rectangle({0.6 * k, 1}, {0.6 * k + 0.05, 1.05}));
  const std::vector<double> drifts = drift_from_plain(scene, 2);
  EXPECT_LT(drifts[drifts.size() * 8 / 10], 3e-3);
}

std::vector<double> fingerprint(const Runs& runs, size_t lane) {
  std::vector<double> numbers;
  for (const int slot : runs.present(lane)) {
    const Vec2 velocity = runs.velocity(slot, lane);
    numbers.insert(numbers.end(), {runs.at(slot, lane).x, runs.at(slot, lane).y, velocity.x, velocity.y});
  }
  return numbers;
}

TEST_P(Kernels, ARunIsTheSameAloneAndInABatch) {
  Scene scene = busy_room(10);
  scene.crowds.push_back(crowd_of("late", 0, 1, 0));
  scene.crowds[1].rate = 1.5;
  scene.crowds[1].group_sizes = {{1, 1}, {2, 1}};
  for (const SfmParameters& parameters : with_each_law()) {
    scene.parameters = parameters;
    if (parameters.law == &elliptical_law()) {
      for (int k = 0; k < 10; ++k) scene.obstacles.emplace_back(rectangle({12, 0.6 * k}, {12.1, 0.6 * k + 0.1}));
    }
    Runs batch(scene, 100, kAllLanes, 400);
    Runs alone(scene, 111, lane_bit(0), 160);
    for (int state = 0; state < 160; ++state) {
      // The other lanes drop out one by one, as they do when their runs are decided.
      batch.simulation().advance(lane_bit(11) | (kAllLanes >> (state / 12)));
      alone.step();
      ASSERT_EQ(fingerprint(batch, 11), fingerprint(alone, 0)) << "state " << state;
    }
    EXPECT_EQ(batch.simulation().agent_steps(11), alone.simulation().agent_steps(0));
  }
}

// So many that the scene takes the grids, with a wall through their midst and a straggler far away.
Scene large_crowd() {
  Scene scene = busy_room(120);
  scene.walls = {{{11, -1}, {11, 8}}};
  scene.zones = {{"hall", rectangle({0, 0}, {18, 12}), {}}, {"out", rectangle({30, 1}, {32, 5}), {}}};
  scene.people.push_back(standing("far", {-900, 700}));
  scene.crowds.push_back(crowd_of("crossers", 100, 0));
  scene.crowds[1].direction = RandomVec2::fixed({-1, 0.2});
  scene.crowds[1].velocity = {Distribution::normal(0, 0.5), Distribution::normal(0, 0.5)};
  scene.crowds[1].rate = 3;
  scene.crowds[1].until = 0;
  return scene;
}

TEST_P(Kernels, InGridsAgreeWithThePlainEquations) {
  Scene scene = large_crowd();
  for (const SfmParameters& parameters : with_each_law()) {
    scene.parameters = parameters;
    Runs runs(scene, 5, lane_bit(0));
    ASSERT_TRUE(runs.simulation().neighbours()->gridded);
    ReferenceSimulation plain(runs.site());
    plain.start(1, 5);
    runs.go_on(0.25);
    for (int state = 0; state < 5; ++state) plain.advance();
    std::vector<double> drifts;
    for (const int slot : runs.present(0)) drifts.push_back(norm(runs.at(slot) - plain.people()[drifts.size()].at));
    std::ranges::sort(drifts);
    EXPECT_LT(drifts[drifts.size() * 95 / 100], 5e-4) << parameters.law->name;
  }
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
