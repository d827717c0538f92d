// Tests ROS maps, and the destinations and costs of a scene.
#include <cmath>

#include "base/random.h"
#include "io/files/files.h"
#include "io/maps/map_file.h"
#include "io/maps/outline_tracing.h"
#include "io/scene/scene_file.h"
#include "simulator/geometry/walls.h"
#include "tests/io/scratch_folder.h"

namespace crowdcheck::io {
namespace {

using testing::HasSubstr;

class ImageMaps : public testing::Test {
 protected:
  // The image is three pixels by two, each a metre wide. Only the top left one is dark, and the bottom right one is
  // grey.
  static constexpr const char* kCorner = "P2\n# plain\n3 2 15\n0 15 15\n15 15 8\n";

  FloorMap ros_map(const std::string& picture, const std::string& keys = "origin: [10, 20, 0]") {
    folder_.write("maps/m.pgm", picture);
    return read_map(read_source(folder_.write("maps/m.yaml", "image: m.pgm\nresolution: 1\n" + keys)));
  }

  Scene scene(const std::string& text, const SceneOptions& options = {}) {
    folder_.write("m.pgm", kCorner);
    folder_.write("goals.txt", "  1.5e+00  2\r\n0 -2.7e5 3\r\n");
    return load_scene(folder_.write("s.yaml", "zones: {door: {circle: [0, 0, 1]}}\n" + text), options, warnings_);
  }

  static bool is_solid(const FloorMap& map, Vec2 point) {
    return Walls(map.walls, map.obstacles).inside_obstacle(point);
  }

  ScratchFolder folder_;
  Warnings warnings_;
};

TEST_F(ImageMaps, TheOriginIsTheLowerLeftCornerAndYawTurnsAnticlockwise) {
  for (const std::string& picture : {std::string(kCorner), std::string("P5 3 2 255\n\0\xFF\xFF\xFF\xFF\x88", 17)}) {
    const FloorMap map = ros_map(picture);
    ASSERT_EQ(map.obstacles.size(), 1);
    EXPECT_EQ(bounds(map.obstacles[0]).low, (Vec2{10, 21}));
    EXPECT_EQ(bounds(map.obstacles[0]).high, (Vec2{11, 22}));
  }
  EXPECT_TRUE(is_solid(ros_map(kCorner, "origin: [10, 20, 1.5708]"), {8.5, 20.5}));
}

TEST_F(ImageMaps, NegateThresholdAndModeDecideWhatIsOccupied) {
  const std::string origin = "origin: [0, 0, 0]\n";
  const FloorMap negated = ros_map(kCorner, origin + "negate: 1");
  EXPECT_TRUE(is_solid(negated, {1.5, 1.5}));
  EXPECT_FALSE(is_solid(negated, {0.5, 1.5}));
  EXPECT_TRUE(is_solid(ros_map(kCorner, origin + "occupied_thresh: 0.4"), {2.5, 0.5}));
  const FloorMap raw = ros_map("P2 3 1 255 0 100 255", origin + "mode: raw");
  ASSERT_EQ(raw.obstacles.size(), 1);
  EXPECT_DOUBLE_EQ(area(raw.obstacles[0]), 1);
  EXPECT_TRUE(is_solid(raw, {1.5, 0.5}));
}

TEST_F(ImageMaps, ABadMapNamesItsCause) {
  for (const auto& bad : std::vector<std::pair<std::string, std::string>>{{"P5 3 2 255\nabc", "cut short"},
                                                                          {"P2 3 x", "has a number"},
                                                                          {"P2 0 2 255", "0 by 2 pixels"},
                                                                          {"P5 99999 99999 255\n", "must have from 1"},
                                                                          {"\x89PNG and no more", "damaged PNG"},
                                                                          {"GIF89a", "neither a PNG nor a PGM"},
                                                                          {"P2 1 1 255 255", "no pixel"}}) {
    const std::string error = error_from([&] { ros_map(bad.first); });
    EXPECT_THAT(error, testing::AllOf(HasSubstr("m.yaml:1:8"), HasSubstr(bad.second)));
  }
  EXPECT_THAT(error_from([&] { ros_map(kCorner, ""); }), HasSubstr("origin"));
  EXPECT_THAT(error_from([&] { ros_map(kCorner, "origin: [0, 0, 0]\nnegate: 2"); }), HasSubstr("0 or 1"));
}

TEST_F(ImageMaps, OutlinesAreFewAndStayCloseToThePixels) {
  // A round room, 3 m in radius, in solid rock, with a pillar.
  OccupancyBitmap bitmap = {160, 160, {}};
  for (int row = 0; row < 160; ++row) {
    for (int column = 0; column < 160; ++column) {
      const double radius = 0.05 * std::hypot(column - 79.5, row - 79.5);
      bitmap.occupied.push_back(radius > 3 || radius < 0.6 ? 1 : 0);
    }
  }
  const FloorMap map = trace_outlines(bitmap, {{-4, -4}, {1, 0}, 0.05});
  const Walls walls(map.walls, map.obstacles);
  EXPECT_LT(walls.all().size(), 40);
  EXPECT_TRUE(walls.inside_obstacle({}));
  RandomStream random({}, 0);
  for (int k = 0; k < 100; ++k) {
    const double radius = random.uniform(0.8, 2.8);
    const Vec2 at = radius * unit(random.normal2());
    EXPECT_FALSE(walls.inside_obstacle(at));
    EXPECT_NEAR(walls.clearance(at), std::min(radius - 0.6, 3 - radius), 0.13);
  }
}

TEST_F(ImageMaps, DestinationsAreZonesPointsOrAFile) {
  const Scene listed = scene("destinations: [door, [3, 4], {at: door, weight: 0}, {at: [5, 6], weight: 2}]");
  ASSERT_EQ(listed.destinations.size(), 3);
  EXPECT_EQ(listed.destinations[0].zone, 0);
  EXPECT_EQ(listed.destinations[1].point.centre(), (Vec2{3, 4}));
  EXPECT_EQ(listed.destinations[2].weight, 2);
  EXPECT_EQ(scene("destinations: {door: 4}").destinations.at(0).weight, 4);
  EXPECT_EQ(scene("destinations: goals.txt").destinations.at(1).weight, 3);
  SceneOptions options;
  options.destinations = folder_.path("goals.txt");
  EXPECT_EQ(scene("destinations: door", options).destinations.at(0).point.centre(), (Vec2{1.5, 2}));

  EXPECT_THAT(error_from([&] { scene("destinations: [dor]"); }), HasSubstr("did you mean 'door'"));
  EXPECT_THAT(error_from([&] { scene("destinations: {door: 0}"); }), HasSubstr("weight above 0"));
  folder_.write("bad.txt", "1 2\n3\n");
  EXPECT_THAT(error_from([&] { scene("destinations: bad.txt"); }), HasSubstr("bad.txt:2:1"));
}

TEST_F(ImageMaps, LaterCostsCoverEarlierOnes) {
  const Scene costly = scene(
      "costs: [{image: m.pgm, resolution: 2, origin: [0, 0, 0], black: 9, white: 2}, {circle: [0, 4, 1], cost: 0.5}]");
  EXPECT_EQ(costly.costs->at({1.5, 2.5}), 9);
  EXPECT_EQ(costly.costs->at({1.5, 1.5}), 2);
  EXPECT_EQ(costly.costs->at({0.2, 3.8}), 0.5);
  EXPECT_EQ(costly.costs->at({-1, 0}), 1);
  EXPECT_THAT(warnings_, testing::ElementsAre(HasSubstr("sfm does not use them")));
  EXPECT_THAT(error_from([&] { scene("costs: [{circle: [0, 0, 1], cost: 0}]"); }), HasSubstr("between 0.01"));
}

}  // namespace
}  // namespace crowdcheck::io
