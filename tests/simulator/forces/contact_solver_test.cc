// Tests the contact solver against conservation laws and overlaps that are known in closed form.

#include <gmock/gmock.h>

#include "simulator/laws/table.h"
#include "tests/simulator/simulated_runs.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

// A scene in which no force acts but contact.
Scene contact_only_scene(std::vector<Person> people) {
  Scene scene = noiseless_scene(std::move(people));
  parameter_named("helbing.A").value_in(scene.parameters) = scene.parameters.wall.strength = 0;
  scene.parameters.tau = 1e6;
  scene.parameters.top_speed = 50;
  return scene;
}

TEST(Contacts, FrictionOnlyRemovesEnergy) {
  Scene scene = contact_only_scene({standing("a", {0, 0.15}), standing("b", {0.3, 0.2}), standing("c", {0.1, 0.45})});
  for (Person& person : scene.people) person.velocity = {Distribution::normal(0, 0.3), Distribution::normal(0, 0.3)};
  scene.walls = {{{-9, 0}, {9, 0}}};
  scene.parameters.contact.stiffness = 0;
  for (const double friction : {1e3, 2.4e5, 1e9}) {
    scene.parameters.contact.friction = friction;
    SimulatedRuns runs(scene);
    const auto energy = [&](size_t lane) {
      return dot(runs.velocity(0, lane), runs.velocity(0, lane)) + dot(runs.velocity(1, lane), runs.velocity(1, lane)) +
             dot(runs.velocity(2, lane), runs.velocity(2, lane));
    };
    for (int state = 0; state < 5; ++state) {
      Numbers before;
      for (size_t lane = 0; lane < kLanes; ++lane) before[lane] = energy(lane);
      runs.step();
      for (size_t lane = 0; lane < kLanes; ++lane) EXPECT_LT(energy(lane), before[lane] + (state == 0 ? 0 : 1e-6));
    }
  }
}

TEST(Contacts, ACollisionKeepsMomentumAndGainsNoEnergy) {
  Scene scene = contact_only_scene({walking("a", {0, 0}, {2, 0}), walking("b", {1, 0.1}, {-1, 0})});
  scene.people[1].mass = Distribution::fixed(40);
  SimulatedRuns runs(scene);
  runs.advance_seconds(1);
  EXPECT_LT(norm(80 * runs.velocity(0) + 40 * runs.velocity(1) - Vec2{120, 0}), 1e-2);
  EXPECT_LT(80 * dot(runs.velocity(0), runs.velocity(0)) + 40 * dot(runs.velocity(1), runs.velocity(1)), 360);
  EXPECT_GT(runs.velocity(1).x, 0);
}

// Each pushes with mass * speed / tau, and the wall bears the sum.
TEST(Contacts, AQueuePressedOnAWallComesToRestAtTheSpringsOverlaps) {
  Scene scene = contact_only_scene({});
  scene.parameters.tau = 0.5;
  scene.walls = {{{0, -5}, {0, 5}}};
  constexpr int kQueue = 8;
  for (int k = 0; k < kQueue; ++k) scene.people.push_back(walking(std::to_string(k), {0.3 + 0.5 * k, 0}, {-1.5, 0}));
  SimulatedRuns runs(scene);
  runs.advance_seconds(15);
  constexpr double kOverlapEach = 80 * 1.5 / 0.5 / 1.2e5;
  EXPECT_NEAR(0.2 - runs.at(0).x, kQueue * kOverlapEach, 1e-4);
  for (int k = 1; k < kQueue; ++k) {
    EXPECT_NEAR(0.4 - (runs.at(k).x - runs.at(k - 1).x), (kQueue - k) * kOverlapEach, 1e-4);
    EXPECT_LT(norm(runs.velocity(k)), 1e-3);
  }
}

TEST(Contacts, NoCentreCrossesAWallEvenWithoutStiffness) {
  for (const double stiffness : {0.0, 1.2e5, 1e9}) {
    Scene scene;
    scene.walls = {{{0, 0}, {6, 1}, {0, 2}, {0, 0}}};  // A wedge, into whose tip everyone sprints.
    scene.zones = {{"base", rectangle({0, 0.3}, {3, 1.7}), {}}};
    scene.crowds = {crowd_of("sprinters", 8, 0)};
    scene.crowds[0].direction = RandomVec2::fixed({1, 0.1});
    scene.crowds[0].speed = Distribution::fixed(12);
    scene.parameters.contact.stiffness = stiffness;
    scene.parameters.wall.strength = 0;
    scene.parameters.noise.force = 5;
    SimulatedRuns runs(scene);
    for (int state = 0; state < 100; ++state) {
      runs.step();
      for (size_t lane = 0; lane < kLanes; ++lane) {
        for (const int slot : runs.present(lane)) {
          ASSERT_TRUE(contains(Polygon{{{0, 0}, {6, 1}, {0, 2}}}, runs.at(slot, lane))) << stiffness;
          ASSERT_LT(norm(runs.velocity(slot, lane)), 1.3 * 12 + 0.05);
        }
      }
    }
  }
}

TEST(Contacts, TwoOnOneSpotComeApartUnderEveryLaw) {
  Scene scene = noiseless_scene({standing("a", {1, 1}), standing("b", {1, 1})});
  for (const ForceLaw* law : {&helbing_law(), &moussaid_law(), &elliptical_law()}) {
    scene.parameters.law = law;
    SimulatedRuns runs(scene);
    runs.advance_seconds(3);
    EXPECT_GT(norm(runs.at(0) - runs.at(1)), 0.39);
    EXPECT_LT(norm(runs.at(0) + runs.at(1) - Vec2{2, 2}), 1e-3);
  }
}

}  // namespace
}  // namespace crowdcheck
