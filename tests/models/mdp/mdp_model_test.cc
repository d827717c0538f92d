// Tests goal inference, and the two kinds of model that use it.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "models/mdp/cost_map.h"
#include "models/prediction/goals/goal_inference.h"
#include "models/prediction/trajectory_samples.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

// Returns an observed person with a history of one pace.
Person observed_walker(std::string name, Vec2 at, Vec2 velocity, std::string group = "") {
  Person person = walking(std::move(name), at, velocity);
  person.observed = true;
  person.paces = {velocity};
  person.group = std::move(group);
  return person;
}

Scene scene_with_destinations(std::vector<Person> people, const std::vector<Vec2>& destinations,
                              std::string kind = "mdp") {
  Scene scene = noiseless_scene(std::move(people));
  scene.kind = std::move(kind);
  for (const Vec2 point : destinations) scene.destinations.push_back({std::nullopt, RandomVec2::fixed(point), 1});
  scene.parameters.goals.unknown = 0;
  scene.parameters.goals.stay = 1;
  return scene;
}

TrajectorySamples sample_destination_scene(const Scene& scene, size_t runs, double every, size_t times) {
  Warnings warnings;
  return {*make_model(scene, warnings), scene, {1, 0, runs, every, times}};
}

std::vector<double> goal_probabilities_of_first(const Scene& scene, Warnings& warnings) {
  const PreparedSite site(scene, warnings);
  const GoalInference goals(site, warnings);
  return {goals.probabilities(0).begin(), goals.probabilities(0).end()};
}

TEST(GoalInference, IsTheSoftmaxOfProgressAndCompanionsShareIt) {
  Scene scene = scene_with_destinations({observed_walker("ann", {0, 0}, {1, 0}, "pair")}, {{10, 0}, {0, 1e6}});
  scene.destinations[1].weight = 3;
  scene.parameters.goals.beta = 5;
  scene.parameters.goals.unknown = 0.2;
  double anywhere = 0;
  for (int k = 0; k < 360; ++k) anywhere += 0.2 * std::exp(2 * std::cos(k * std::numbers::pi / 180)) / 360;
  const double total = 0.2 * std::exp(2) + 0.6 + anywhere;
  Warnings warnings;
  EXPECT_THAT(
      goal_probabilities_of_first(scene, warnings),
      testing::Pointwise(testing::DoubleNear(1e-5), {0.2 * std::exp(2) / total, 0.6 / total, anywhere / total}));

  // He stands, so his track favours no destination.
  scene.people.push_back(observed_walker("bob", {0, 1}, {}, "pair"));
  EXPECT_NEAR(goal_probabilities_of_first(scene, warnings)[1], (0.6 / total + 0.6) / 2, 1e-5);
}

TEST(GoalInference, KnowsThatADetourIsProgressAndWhatIsWalledOff) {
  Scene scene = scene_with_destinations({observed_walker("ann", {-1, 0}, {0, 1.3})}, {{2, -1}, {-4, -1}, {6, 0}});
  scene.walls = {{{0, -30}, {0, 5}}};
  scene.obstacles = {Circle{{6, 0}, 1.5}};
  Warnings warnings;
  const std::vector<double> chances = goal_probabilities_of_first(scene, warnings);
  EXPECT_GT(chances[0], 0.99);
  EXPECT_EQ(chances[2], 0);
  EXPECT_THAT(warnings, testing::ElementsAre(testing::HasSubstr("destination 3 of 3")));
}

TEST(GoalInference, SaysWhenAVastFloorCoarsensTheGrid) {
  Scene scene = scene_with_destinations({observed_walker("ann", {1, 1}, {1, 0})}, {{5, 1}});
  scene.walls = {{{0, 0}, {3, 0}}};
  scene.parameters.goals.cell = 0.5;
  Warnings warnings;
  goal_probabilities_of_first(scene, warnings);
  EXPECT_THAT(warnings, testing::IsEmpty());
  scene.walls.push_back({{500, 500}, {501, 500}});
  goal_probabilities_of_first(scene, warnings);
  EXPECT_THAT(warnings, testing::ElementsAre(testing::HasSubstr("cells of 0.7")));
}

TEST(GoalInference, ForecastWindowsOfOnePlaceShareTheirMaps) {
  Scene scene = scene_with_destinations({observed_walker("ann", {1, 1}, {1, 0})}, {});
  scene.walls = {{{0, 0}, {3, 0}}};
  const auto maps = [&] {
    Warnings warnings;
    return goal_maps(PreparedSite(scene, warnings), {Circle{{2, -1}, 0.5}});
  };
  const auto first = maps();
  scene.people[0].at = RandomVec2::fixed({2, 1.5});
  EXPECT_EQ(maps(), first);
  scene.walls[0][1].x = 2.5;
  EXPECT_NE(maps(), first);
}

TEST(GoalInference, PeopleTurnGraduallyAndStopAtTheirDestination) {
  for (const char* kind : {"sfm", "mdp"}) {
    Scene scene = scene_with_destinations({observed_walker("ann", {0, 0}, {1, 0})}, {{8, 6}}, kind);
    scene.parameters.goals.settle = scene.parameters.mdp.heading_inertia = 3;
    const TrajectorySamples sampled = sample_destination_scene(scene, 1, 0.5, 40);
    EXPECT_LT(norm(sampled.trajectory(0, 0).front() - Vec2{0.5, 0}), 0.03) << kind;
    EXPECT_LT(norm(sampled.trajectory(0, 0).back() - Vec2{8, 6}), 0.5) << kind;
  }
}

TEST(GoalInference, SomeoneWhoDoesNotStayGoesOnToAnotherDestination) {
  Scene scene = scene_with_destinations({observed_walker("ann", {0, 0}, {1.5, 0})}, {{3, 0}, {3, 50}});
  scene.parameters.goals.stay = 0;
  EXPECT_GT(sample_destination_scene(scene, 1, 8, 1).trajectory(0, 0)[0].y, 7);
}

// With tau equal to the step and no inertia, the first velocity is the first action.
TEST(MdpModel, ActionsFollowTheBoltzmannPolicyLimitedToTheSpeed) {
  constexpr size_t kRuns = 8000;
  constexpr double kSpeed = 1.2;
  for (const double alpha : {2.0, 40.0}) {
    Scene scene = scene_with_destinations({observed_walker("ann", {0, 0}, {kSpeed, 0})}, {{1000, 0}});
    scene.parameters.tau = 0.05;
    scene.parameters.noise.intent = 1;
    scene.parameters.mdp = {
        .alpha = alpha, .speed_alpha = 8, .heading_inertia = 0, .speed_inertia = 0, .spread = 0, .speed_spread = 0};

    // The reference enumerates the actions, for the mean share of the speed that is lost or gained, and the mean cosine
    // of the heading.
    Vec2 expected;
    double total = 0;
    for (int k = 0; k < 100; ++k) {
      const double stride = (k + 0.5) / 100 * kSpeed * 0.25;
      Vec2 sums;
      for (int degrees = 0; degrees < 360; ++degrees) {
        const double cosine = std::cos(degrees * std::numbers::pi / 180);
        sums += std::exp(alpha * stride * (cosine - 1)) * Vec2{1, cosine};
      }
      expected += std::exp(8 * stride) * Vec2{1 - (k + 0.5) / 100, sums.y / sums.x};
      total += std::exp(8 * stride);
    }
    const TrajectorySamples sampled = sample_destination_scene(scene, kRuns, 0.05, 1);
    Vec2 found;
    Vec2 balance;
    for (const Vec2 at : sampled.trajectories(0)) {
      const double share = norm(at) / 0.05 / kSpeed;
      found += Vec2{std::abs(share - 1), unit(at).x} / kRuns;
      balance += Vec2{share - 1, unit(at).y} / kRuns;
    }
    EXPECT_NEAR(found.x, expected.x / total, 0.01);
    EXPECT_NEAR(found.y, expected.y / total, alpha > 10 ? 0.008 : 0.025);
    EXPECT_LT(norm(balance), 0.03);
  }
}

TEST(MdpModel, NobodyCrossesAWallUnderAVeryRandomPolicy) {
  Scene scene = scene_with_destinations(
      {observed_walker("ann", {5, 1}, {2.5, 0}), observed_walker("bob", {1, 5}, {0, 2})}, {{10, 1}});
  scene.walls = busy_room(0).walls;
  scene.parameters.noise.intent = 1;
  scene.parameters.goals.unknown = 0.5;
  scene.parameters.mdp.alpha = 2;
  const TrajectorySamples sampled = sample_destination_scene(scene, 32, 0.05, 200);
  const Walls walls(scene.walls, {});
  int got_out = 0;
  for (size_t run = 0; run < 2 * sampled.runs(); ++run) {
    const std::span<const Vec2> path = sampled.trajectory(run % 2, run / 2);
    for (size_t k = 1; k < path.size(); ++k) ASSERT_FALSE(walls.is_line_of_sight_blocked(path[k - 1], path[k]));
    got_out += path.back().x > 6 ? 1 : 0;
  }
  EXPECT_GT(got_out, 10);
}

TEST(MdpModel, CompanionsGoOneWayAndWithGroupsOffAreStrangers) {
  Scene scene = scene_with_destinations(
      {observed_walker("ann", {0, 0.4}, {1, 0}, "pair"), observed_walker("bob", {0, -0.4}, {1, 0}, "pair")},
      {{100, 100}, {100, -100}});
  scene.parameters.noise.intent = 1;
  const auto partings = [](const TrajectorySamples& sampled) {
    int count = 0;
    for (size_t run = 0; run < sampled.runs(); ++run) {
      count += norm(sampled.trajectory(0, run)[0] - sampled.trajectory(1, run)[0]) > 3.5 ? 1 : 0;
    }
    return count;
  };
  EXPECT_EQ(partings(sample_destination_scene(scene, 128, 8, 1)), 0);
  scene.parameters.mdp.groups = 0;
  const TrajectorySamples off = sample_destination_scene(scene, 128, 8, 1);
  EXPECT_NEAR(partings(off), 64, 20);

  scene.parameters.mdp.groups = 1;
  for (Person& person : scene.people) person.group.clear();
  EXPECT_TRUE(std::ranges::equal(sample_destination_scene(scene, 128, 8, 1).trajectories(1), off.trajectories(1)));
}

TEST(MdpModel, CohesionClosesAGapDownToItsDistance) {
  Scene scene = scene_with_destinations(
      {observed_walker("ann", {0, 2}, {1, 0}, "pair"), observed_walker("bob", {0, -2}, {1, 0}, "pair")}, {});
  scene.parameters.mdp.cohesion = 0.2;
  scene.parameters.mdp.distance = 1.2;
  const TrajectorySamples sampled = sample_destination_scene(scene, 1, 3, 4);
  EXPECT_NEAR(sampled.trajectory(0, 0)[0].y, 2 - 0.2 * (3 - scene.parameters.tau), 0.03);
  EXPECT_NEAR(sampled.trajectory(0, 0)[3].y, 1.1, 0.1);
}

TEST(MdpModel, ObservedAndDeclaredPeopleSkirtCostlyGroundFarFromZeroToo) {
  const Vec2 origin = {5e5, 6e6};
  const Circle lawn = {origin + Vec2{5, -0.5}, 2};
  for (const Person& person :
       {observed_walker("ann", origin, {1.2, 0.5}), heading_for("bob", origin, origin + Vec2{10, 0})}) {
    Scene scene = scene_with_destinations({person}, {origin + Vec2{10, 0}});
    scene.costs = std::make_shared<CostMap>(CostMap{{CostMap::ShapeLayer{lawn, 5}}});
    const TrajectorySamples sampled = sample_destination_scene(scene, 1, 0.2, 70);
    for (const Vec2 at : sampled.trajectory(0, 0)) EXPECT_GT(norm(at - lawn.centre), 1.8);
    EXPECT_LT(norm(sampled.trajectory(0, 0).back() - origin - Vec2{10, 0}), 0.6);
  }
}

}  // namespace
}  // namespace crowdcheck
