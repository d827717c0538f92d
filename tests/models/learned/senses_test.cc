// Tests which neighbours and obstacles a network finds in the grid round a person.

#include "models/learned/senses.h"

#include <gmock/gmock.h>

#include <numbers>
#include <numeric>
#include <set>

#include "base/random.h"

namespace crowdcheck::learned {
namespace {

Figure figure_walking(Vec2 at, Vec2 pace) {
  Figure figure;
  figure.at = at;
  figure.add_pace(pace);
  figure.add_pace(pace);
  figure.face();
  return figure;
}

std::set<int> pooled_by_first(const std::vector<Figure>& figures, Pooling pooling, const Scene& scene = {}) {
  std::vector<int> all(figures.size());
  std::iota(all.begin(), all.end(), 0);
  const Surroundings surroundings(scene);
  Senses senses({.pooling = pooling}, surroundings);
  std::set<int> others;
  for (const Neighbour& neighbour : senses.neighbours(figures, all)) {
    if (neighbour.self == 0) others.insert(neighbour.other);
  }
  return others;
}

std::array<float, kGridCells> outlines_round(const Figure& figure, const Scene& scene, const Form& form) {
  const Surroundings surroundings(scene);
  return Senses(form, surroundings).obstacles(figure);
}

TEST(Senses, PoolEveryoneWithinTheTurnedGrid) {
  RandomStream random({}, 1);
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<Figure> figures(40);
    for (Figure& figure : figures) figure = figure_walking(2 * random.normal2(), random.normal2());
    const double heading = std::atan2(figures[0].paces[0].y, figures[0].paces[0].x);
    std::set<int> expected;
    for (size_t k = 1; k < figures.size(); ++k) {
      const Vec2 offset = figures[k].at - figures[0].at;
      const double bearing = std::atan2(offset.y, offset.x) - heading;
      const double reach = norm(offset) * std::max(std::abs(std::cos(bearing)), std::abs(std::sin(bearing)));
      if (reach < 2) expected.insert(static_cast<int>(k));
    }
    EXPECT_EQ(pooled_by_first(figures, Pooling::kAll), expected);
  }
}

TEST(Senses, GroupPoolingLeavesOutThoseWhoMoveAlike) {
  const auto at_angle = [](double cosine) { return Vec2{cosine, std::sqrt(1 - cosine * cosine)}; };
  const std::vector<Figure> figures = {figure_walking({}, {1, 0}),
                                       figure_walking({0, 0.7}, {1.1, 0}),
                                       figure_walking({1.5, 0}, {-1, 0}),
                                       figure_walking({1, 1}, {0.05, 0}),
                                       figure_walking({-1, 1}, at_angle(0.25)),
                                       figure_walking({-1, -1}, at_angle(0.15))};
  EXPECT_THAT(pooled_by_first(figures, Pooling::kGroups), testing::ElementsAre(2, 3, 5));
}

TEST(Senses, OnlyTheTenNearestCanBeCoherent) {
  std::vector<Figure> figures(13);
  for (size_t k = 0; k < figures.size(); ++k) figures[k] = figure_walking({0.15 * static_cast<double>(k), 0}, {1, 0});
  EXPECT_THAT(pooled_by_first(figures, Pooling::kGroups), testing::ElementsAre(11, 12));
}

TEST(Senses, AWallHidesANeighbourAndASemiObstacleDoesNot) {
  Scene scene;
  scene.walls = {{{-5, 0.5}, {5, 0.5}}};
  scene.semi_obstacles = {rectangle({-5, -0.6}, {5, -0.4})};
  const std::vector<Figure> figures = {figure_walking({}, {1, 0}), figure_walking({0, 1}, {}),
                                       figure_walking({0, -1}, {})};
  EXPECT_THAT(pooled_by_first(figures, Pooling::kAll, scene), testing::ElementsAre(2));
}

TEST(Senses, TheObstacleTensorsIntegrateAlongAWall) {
  Scene scene;
  scene.walls = {{{-1.5, -1e6}, {-1.5, 1e6}}};
  const Figure figure = figure_walking({}, {0, 1});  // The wall is then on their left.
  const auto presence = outlines_round(figure, scene, {.obstacles = Obstacles::kPresence});
  const auto distance = outlines_round(figure, scene, {.obstacles = Obstacles::kDistance});
  const auto integral = [](double x) { return (x * std::hypot(x, 1.5) + 2.25 * std::asinh(x / 1.5)) / 2; };
  for (size_t cell = 0; cell < kGridCells; ++cell) {
    const bool has_wall = cell % kGridSide == 3;
    const size_t row = cell / kGridSide;
    const double from = static_cast<double>(row) - 2;
    EXPECT_NEAR(presence[cell], has_wall ? 1 : 0, 1e-5);
    EXPECT_NEAR(distance[cell], has_wall ? integral(from + 1) - integral(from) : 0, 0.01);
  }
}

TEST(Senses, SemiObstaclesCountOnlyIfTheFormSaysSo) {
  Scene scene;
  scene.semi_obstacles = {Circle{{1, 0.3}, 0.4}};
  const auto total = [&](bool counted) {
    const auto cells = outlines_round(figure_walking({}, {1, 0}), scene,
                                      {.obstacles = Obstacles::kPresence, .semi_obstacles = counted});
    return std::accumulate(cells.begin(), cells.end(), 0.0);
  };
  EXPECT_NEAR(total(true), 2 * std::numbers::pi * 0.4, 1e-5);
  EXPECT_EQ(total(false), 0);
}

}  // namespace
}  // namespace crowdcheck::learned
