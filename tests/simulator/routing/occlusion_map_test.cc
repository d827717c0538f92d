#include "simulator/routing/occlusion_map.h"

#include <gtest/gtest.h>

#include "base/random.h"
#include "simulator/routing/route.h"

namespace crowdcheck {
namespace {

// A distant wall of many segments changes no route, but turns on the faster searches that large maps use.
TEST(OcclusionMap, LargeMapsHaveTheSameRoutesAsSmallOnes) {
  RandomStream random({}, 0);
  std::vector<std::vector<Vec2>> lines;
  for (int k = 0; k < 40; ++k) {
    const Vec2 from = {random.uniform(1, 25), random.uniform(1, 25)};
    lines.push_back({from, from + 1.5 * random.normal2()});
  }
  const Walls few(lines, {});
  lines.emplace_back();
  for (size_t k = 0; k <= OcclusionMap::kBreakEvenCount; ++k) lines.back().push_back({500, static_cast<double>(k)});
  const Walls many(lines, {});
  const VisibilityGraph few_corners(few, 0.2, {1, 0});
  const VisibilityGraph many_corners(many, 0.2, {1, 0});
  ASSERT_GT(few_corners.nodes().size(), OcclusionMap::kBreakEvenCount);
  const Route plain(few_corners, Vec2{-3, -3});
  const Route quick(many_corners, Vec2{-3, -3});
  for (int k = 0; k < 100; ++k) {
    const Vec2 from = {random.uniform(0, 28), random.uniform(0, 28)};
    const Waypoint* expected = plain.next_waypoint(from);
    const Waypoint* found = quick.next_waypoint(from);
    ASSERT_EQ(found == nullptr, expected == nullptr);
    if (found == nullptr) continue;
    EXPECT_NEAR(found->distance_from(from), expected->distance_from(from), 1e-5);
  }
}

}  // namespace
}  // namespace crowdcheck
