// Tests which neighbours and obstacles a network finds in the grid round a person.

#include "models/learned/local_grid.h"

#include <gmock/gmock.h>

#include <numbers>
#include <numeric>
#include <set>

#include "base/random.h"

namespace crowdcheck::learned {
namespace {

AgentState walking_agent(Vec2 at, Vec2 pace) {
  AgentState agent;
  agent.at = at;
  agent.add_pace(pace);
  agent.add_pace(pace);
  agent.update_frame();
  return agent;
}

std::set<int> pooled_by_first(const std::vector<AgentState>& agents, PoolingMode pooling, const Scene& scene = {}) {
  std::vector<int> all(agents.size());
  std::iota(all.begin(), all.end(), 0);
  const ObstacleGeometry surroundings(scene);
  LocalGrid local_grid({.pooling = pooling}, surroundings);
  std::set<int> others;
  for (const PooledNeighbour& neighbour : local_grid.neighbours(agents, all)) {
    if (neighbour.self == 0) others.insert(neighbour.other);
  }
  return others;
}

std::array<float, kGridCells> outlines_around(const AgentState& agent, const Scene& scene,
                                              const Architecture& architecture) {
  const ObstacleGeometry surroundings(scene);
  return LocalGrid(architecture, surroundings).obstacles(agent);
}

TEST(LocalGrid, PoolEveryoneWithinTheTurnedGrid) {
  RandomStream random({}, 1);
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<AgentState> agents(40);
    for (AgentState& agent : agents) agent = walking_agent(2 * random.normal2(), random.normal2());
    const double heading = std::atan2(agents[0].paces[0].y, agents[0].paces[0].x);
    std::set<int> expected;
    for (size_t k = 1; k < agents.size(); ++k) {
      const Vec2 offset = agents[k].at - agents[0].at;
      const double bearing = std::atan2(offset.y, offset.x) - heading;
      const double reach = norm(offset) * std::max(std::abs(std::cos(bearing)), std::abs(std::sin(bearing)));
      if (reach < 2) expected.insert(static_cast<int>(k));
    }
    EXPECT_EQ(pooled_by_first(agents, PoolingMode::kAll), expected);
  }
}

TEST(LocalGrid, GroupPoolingLeavesOutThoseWhoMoveAlike) {
  const auto at_angle = [](double cosine) { return Vec2{cosine, std::sqrt(1 - cosine * cosine)}; };
  const std::vector<AgentState> agents = {walking_agent({}, {1, 0}),
                                          walking_agent({0, 0.7}, {1.1, 0}),
                                          walking_agent({1.5, 0}, {-1, 0}),
                                          walking_agent({1, 1}, {0.05, 0}),
                                          walking_agent({-1, 1}, at_angle(0.25)),
                                          walking_agent({-1, -1}, at_angle(0.15))};
  EXPECT_THAT(pooled_by_first(agents, PoolingMode::kGroups), testing::ElementsAre(2, 3, 5));
}

TEST(LocalGrid, OnlyTheTenNearestCanBeCoherent) {
  std::vector<AgentState> agents(13);
  for (size_t k = 0; k < agents.size(); ++k) agents[k] = walking_agent({0.15 * static_cast<double>(k), 0}, {1, 0});
  EXPECT_THAT(pooled_by_first(agents, PoolingMode::kGroups), testing::ElementsAre(11, 12));
}

TEST(LocalGrid, AWallHidesANeighbourAndASemiObstacleDoesNot) {
  Scene scene;
  scene.walls = {{{-5, 0.5}, {5, 0.5}}};
  scene.semi_obstacles = {rectangle({-5, -0.6}, {5, -0.4})};
  const std::vector<AgentState> agents = {walking_agent({}, {1, 0}), walking_agent({0, 1}, {}),
                                          walking_agent({0, -1}, {})};
  EXPECT_THAT(pooled_by_first(agents, PoolingMode::kAll, scene), testing::ElementsAre(2));
}

TEST(LocalGrid, TheObstacleTensorsIntegrateAlongAWall) {
  Scene scene;
  scene.walls = {{{-1.5, -1e6}, {-1.5, 1e6}}};
  const AgentState agent = walking_agent({}, {0, 1});  // The wall is then on their left.
  const auto presence = outlines_around(agent, scene, {.obstacles = ObstacleEncoding::kPresence});
  const auto distance = outlines_around(agent, scene, {.obstacles = ObstacleEncoding::kDistance});
  const auto integral = [](double x) { return (x * std::hypot(x, 1.5) + 2.25 * std::asinh(x / 1.5)) / 2; };
  for (size_t cell = 0; cell < kGridCells; ++cell) {
    const bool has_wall = cell % kGridSide == 3;
    const size_t row = cell / kGridSide;
    const double from = static_cast<double>(row) - 2;
    EXPECT_NEAR(presence[cell], has_wall ? 1 : 0, 1e-5);
    EXPECT_NEAR(distance[cell], has_wall ? integral(from + 1) - integral(from) : 0, 0.01);
  }
}

TEST(LocalGrid, SemiObstaclesCountOnlyIfTheFormSaysSo) {
  Scene scene;
  scene.semi_obstacles = {Circle{{1, 0.3}, 0.4}};
  const auto total = [&](bool counted) {
    const auto cells = outlines_around(walking_agent({}, {1, 0}), scene,
                                       {.obstacles = ObstacleEncoding::kPresence, .semi_obstacles = counted});
    return std::accumulate(cells.begin(), cells.end(), 0.0);
  };
  EXPECT_NEAR(total(true), 2 * std::numbers::pi * 0.4, 1e-5);
  EXPECT_EQ(total(false), 0);
}

}  // namespace
}  // namespace crowdcheck::learned
