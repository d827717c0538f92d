// Tests that people find their way round walls, and that walls act the same however they are drawn.

#include <gmock/gmock.h>

#include <cmath>

#include "simulator/laws/table.h"
#include "tests/simulator/simulated_runs.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Scene room_with_door(double width) {
  Scene scene = noiseless_scene({heading_for("a", {1, 1}, {7, 0.5})});
  scene.walls = {{{4, 2 + width}, {4, 5}, {0, 5}, {0, 0}, {4, 0}, {4, 2}}};
  return scene;
}

TEST(Routes, GoRoundAWallByTheShorterEnd) {
  const Walls walls(std::vector<std::vector<Vec2>>{{{0, -3}, {0, 4}}}, {});
  const VisibilityGraph corners(walls, 0.2, {0, 1});
  const Route route(corners, Vec2{4, 0});
  const Waypoint* waypoint = route.next_waypoint({-4, 0});
  ASSERT_NE(waypoint, nullptr);
  EXPECT_LT(waypoint->a.y, -3);
  // Two tangents to a circle of 0.35 m round the end, and the arc between them.
  const double taut = 2 * std::sqrt(25 - 0.35 * 0.35) + 0.35 * 2 * (std::atan(0.75) + std::asin(0.07));
  EXPECT_NEAR(waypoint->distance_from({-4, 0}), taut, 0.05);
}

TEST(Routes, LeadThroughAnyDoorThatABodyFits) {
  for (const double width : {0.43, 0.46, 0.5, 0.7, 1.0, 2.0}) {
    SimulatedRuns runs(room_with_door(width));
    runs.advance_seconds(25);
    EXPECT_TRUE(runs.arrived(0)) << width;
  }
  EXPECT_THAT([] { SimulatedRuns(room_with_door(0.39)); }, ThrowsMessage<Error>(HasSubstr("person 'a' cannot reach")));
}

TEST(Routes, TakeASlowWheelchairThroughADoorThatJustFits) {
  Scene scene = room_with_door(0.9);
  scene.people[0].radius = Distribution::fixed(0.4);
  scene.people[0].speed = Distribution::fixed(0.3);
  SimulatedRuns runs(scene);
  runs.advance_seconds(45);
  EXPECT_TRUE(runs.arrived(0));
}

TEST(Routes, DoNotEndAtAPointBehindAWall) {
  Scene scene = noiseless_scene({heading_for("a", {4.79, 0}, {5.05, 0})});
  scene.walls = {{{5, -2}, {5, 2}}};
  SimulatedRuns runs(scene);
  for (int state = 0; state < 400 && !runs.arrived(0); ++state) runs.step();
  EXPECT_GT(runs.at(0).x, 5);
}

TEST(Routes, CompanionsWhoseWaysPartDoNotHoldEachOtherFast) {
  Scene round_a_box =
      noiseless_scene({heading_for("a", {0, 0.4}, {12, 0.4}, 1), heading_for("b", {0, -0.4}, {12, -0.4}, 1)});
  round_a_box.people[0].group = round_a_box.people[1].group = "g";
  Scene to_two_goals = round_a_box;
  round_a_box.obstacles = {rectangle({5, -2}, {7, 2})};
  to_two_goals.people[0].goals[0].point = RandomVec2::fixed({12, 3});
  for (const Scene& scene : {round_a_box, to_two_goals}) {
    SimulatedRuns runs(scene);
    runs.advance_seconds(30);
    EXPECT_TRUE(runs.arrived(0) && runs.arrived(1));
  }
}

TEST(Routes, DependOnTheSizeOfTheBody) {
  Scene scene = room_with_door(0.7);
  scene.people[0].radius = Distribution::fixed(0.45);
  EXPECT_THAT([&] { SimulatedRuns{scene}; }, ThrowsMessage<Error>(HasSubstr("radius 0.45")));
}

TEST(Routes, LeadThroughRandomClutterWithoutTouchingMuch) {
  RandomStream random({9, 9}, 0);
  int walked = 0;
  for (int trial = 0; trial < 40; ++trial) {
    Scene scene = noiseless_scene({heading_for("a", {-3, 4}, {11, 4})});
    for (int k = 0; k < 6; ++k) {
      const Vec2 at = random_point_in({{0, 0}, {8, 8}}, random);
      scene.walls.push_back({at, at + 2 * unit(random.normal2()), at + 2 * unit(random.normal2())});
      scene.obstacles.emplace_back(Circle{random_point_in({{0, 0}, {8, 8}}, random), random.uniform(0.1, 1.2)});
    }
    SimulatedRuns runs(scene, 0, lane_bit(0));
    for (int state = 0; state < 1000 && !runs.arrived(0); ++state) {
      runs.step();
      ASSERT_GT(runs.site().walls().clearance(runs.at(0)), 0.15) << trial;
    }
    walked += static_cast<int>(runs.arrived(0));
  }
  EXPECT_EQ(walked, 40);
}

TEST(Routes, VisitTheViaPointsInOrder) {
  Scene scene = noiseless_scene({heading_for("a", {0, 0}, {1, 0})});
  scene.people[0].via = {RandomVec2::fixed({0, 4}), RandomVec2::fixed({4, 4})};
  SimulatedRuns runs(scene);
  size_t passed = 0;
  for (int state = 0; state < 400 && !runs.arrived(0); ++state) {
    runs.step();
    if (passed < 2 && norm(runs.at(0) - scene.people[0].via[passed].centre()) <= 0.5) ++passed;
  }
  EXPECT_EQ(passed, 2);
  EXPECT_TRUE(runs.arrived(0));
}

TEST(Routes, EnterAZoneByThePartThatIsOpen) {
  for (const Shape& zone : {Shape(rectangle({4, -3}, {8, 3})), Shape(Circle{{6, 0}, 2})}) {
    Scene scene = noiseless_scene({heading_for("a", {0, 0}, {})});
    scene.zones = {{"z", zone, {}}};
    scene.people[0].goals[0].zone = 0;
    scene.walls = {{{9, 3}, {4, 3}, {4, -3}, {9, -3}}};
    SimulatedRuns runs(scene);
    for (int state = 0; state < 600 && !runs.arrived(0); ++state) runs.step();
    EXPECT_TRUE(contains(zone, runs.at(0)));
  }
}

Scene turned_scene(const ForceLaw* law, Vec2 turn, Vec2 shift) {
  const auto place = [&](double x, double y) { return x * turn + y * left_normal(turn) + shift; };
  Scene scene =
      noiseless_scene({heading_for("a", place(3, 0.2), place(9, 0)), heading_for("b", place(3, 1), place(9, 1), 1),
                       heading_for("c", place(8, 3), place(-2, 2.5))});
  scene.people[0].group = scene.people[1].group = "g";
  scene.walls = {{place(2, -2), place(5, -2), place(5, 2), place(2, 2)}};
  scene.obstacles = {Circle{place(6.5, 3), 0.4}};
  scene.parameters.law = law;
  return scene;
}

TEST(Routes, TurningOrMovingASceneTurnsOrMovesItsResult) {
  const Vec2 turn = {std::cos(1.1), std::sin(1.1)};
  for (const ForceLaw* law : {&helbing_law(), &moussaid_law(), &elliptical_law()}) {
    for (const Vec2 shift : {Vec2{3, -7}, Vec2{500000, 5400000}}) {
      SimulatedRuns plain(turned_scene(law, {1, 0}, {}));
      SimulatedRuns turned(turned_scene(law, turn, shift));
      plain.advance_seconds(6);
      turned.advance_seconds(6);
      for (int slot = 0; slot < 3; ++slot) {
        const Vec2 expected = plain.at(slot).x * turn + plain.at(slot).y * left_normal(turn) + shift;
        EXPECT_LT(norm(turned.at(slot) + turned.site().origin() - expected), 0.02);
      }
    }
  }
}

TEST(Walls, ActTheSameHoweverFinelyTheyAreDrawn) {
  Scene whole = noiseless_scene({walking("a", {0, 0.25}, {1, 0})});
  Scene pieces = whole;
  whole.walls = {{{-1, 0}, {9, 0}}};
  for (int k = 0; k < 100; ++k) pieces.walls.push_back({{(k + 1) / 10.0 - 1, 0}, {k / 10.0 - 1, 0}});
  SimulatedRuns a(whole);
  SimulatedRuns b(pieces);
  a.advance_seconds(4);
  b.advance_seconds(4);
  EXPECT_GT(a.at(0).y, 0.5);
  EXPECT_LT(norm(a.at(0) - b.at(0)), 0.01);
}

TEST(Walls, HideStrangersAndCompanionsAlike) {
  for (const std::string group : {"", "g"}) {
    for (const double across : {0.3, 8.0}) {
      Scene scene = noiseless_scene({walking("a", {0, 0.3}, {1, 0})});
      scene.walls = {{{-50, 0}, {50, 0}}};
      SimulatedRuns alone(scene);
      scene.people.push_back(walking("b", {3, -across}, {-1, 0}));
      scene.people[0].group = scene.people[1].group = group;
      SimulatedRuns together(scene);
      alone.advance_seconds(4);
      together.advance_seconds(4);
      EXPECT_EQ(alone.at(0), together.at(0));
    }
  }
}

}  // namespace
}  // namespace crowdcheck
