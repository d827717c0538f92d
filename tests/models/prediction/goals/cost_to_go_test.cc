// Tests the cost-to-go against closed forms, and that no route passes through a wall.

#include "models/prediction/goals/cost_to_go.h"

#include <gtest/gtest.h>

#include <cmath>

#include "base/random.h"

namespace crowdcheck {
namespace {

using WallLines = std::vector<std::vector<Vec2>>;

std::shared_ptr<const CostGrid> square_grid(const WallLines& walls, const CostGridOptions& options = {.cost = {}}) {
  return std::make_shared<CostGrid>(Walls(walls, {}), Box{{-8, -8}, {8, 8}}, options);
}

TEST(CostToGo, IsTheStraightDistanceInTheOpenWhereverTheTargetLies) {
  const auto grid = square_grid({});
  RandomStream random({}, 0);
  for (const Vec2 target : {Vec2{1.03, -2.1}, Vec2{20, 9}, Vec2{3e4, -2.7e5}}) {
    const CostToGo map(grid, Circle{target, 0.5});
    for (int k = 0; k < 200; ++k) {
      const Vec2 at = {random.uniform(-10, 10), random.uniform(-10, 10)};
      if (norm(target - at) < 1) continue;
      EXPECT_NEAR(map.value(at), norm(target - at) - 0.5, 0.04);
      EXPECT_LT(norm(map.descent(at) - unit(target - at)), 0.04);
    }
  }
}

TEST(CostToGo, GoesRoundTheEndOfAWall) {
  const CostToGo map(
      square_grid({{{0, -9}, {0, 3}}}, {.cell_metres = 0.08, .body_radius = 0, .clearance = 0, .cost = {}}),
      Circle{{4, 0}, 0});
  EXPECT_NEAR(map.value({-4, 0}), 10, 0.25);
  EXPECT_LT(norm(map.descent({-4, 0}) - Vec2{0.8, 0.6}), 0.05);
  EXPECT_NEAR(map.value({-0.1, -3}), 11, 0.3);
  EXPECT_NEAR(map.value({0.1, -3}), std::hypot(3.9, 3), 0.1);
}

TEST(CostToGo, BendsBySnellsLawWhereTheCostChanges) {
  const CostToGo map(square_grid({}, {.cost = [](Vec2 at) { return at.y < 0 ? 2.0 : 1.0; }}), Circle{{5, 4}, 0});
  const Vec2 from = {-4, -5};
  const auto cost_by = [&](double x) { return 2 * norm(Vec2{x, 0} - from) + norm(Vec2{5 - x, 4}); };
  double best = -4;
  for (int k = 0; k < 900; ++k) best = cost_by(k * 0.01 - 4) < cost_by(best) ? k * 0.01 - 4 : best;
  EXPECT_NEAR(map.value(from), cost_by(best), 0.2);
  EXPECT_LT(norm(map.descent(from) - unit(Vec2{best, 0} - from)), 0.03);
  EXPECT_DOUBLE_EQ(map.slope(from).cost, 2);
}

TEST(CostToGo, NeverLeaksThroughAWallHoweverCoarseTheGrid) {
  const Polygon room = {{{-5, 0.3}, {0.2, -5}, {5, 0.1}, {-0.4, 5}}};
  WallLines walls = {room.corners};
  walls[0].push_back(room.corners[0]);
  const auto grid = square_grid(walls, {.max_cells = 400, .cost = {}});
  EXPECT_LE(grid->nodes(), 400);
  const CostToGo map(grid, rectangle({6, 6}, {7, 7}));
  RandomStream random({}, 0);
  for (int k = 0; k < 2000; ++k) {
    const Vec2 at = {random.uniform(-7, 7), random.uniform(-7, 7)};
    if (contains(room, at)) {
      EXPECT_TRUE(std::isinf(map.value(at)) && map.descent(at) == Vec2{});
    } else if (grid->walls().clearance(at) > 1) {
      EXPECT_TRUE(std::isfinite(map.value(at)));
    }
  }
}

}  // namespace
}  // namespace crowdcheck
