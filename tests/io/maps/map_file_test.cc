#include "io/maps/map_file.h"

#include "io/files/files.h"
#include "tests/io/scratch_folder.h"

namespace crowdcheck::io {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(MapFile, JoinsLinesIntoWalls) {
  const FloorMap map = read_map(make_source("m.xml", R"(<?xml version="1.0" encoding="utf-16"?><Trial><Lines>
    <Line x1="0" y1="0" x2="4" y2="0"/><Line x1="4" y1="0" x2="4" y2="1"/><Line x1="4" y1="2" x2="4" y2="3"/>
    </Lines><Points/><Circles><Circle x="1" y="2" radius="0.5"/></Circles></Trial>)"));
  EXPECT_THAT(map.walls,
              ElementsAre(ElementsAre(Vec2{0, 0}, Vec2{4, 0}, Vec2{4, 1}), ElementsAre(Vec2{4, 2}, Vec2{4, 3})));
  ASSERT_EQ(map.obstacles.size(), 1);
  EXPECT_EQ(std::get<Circle>(map.obstacles[0]).centre, (Vec2{1, 2}));
  EXPECT_EQ(std::get<Circle>(map.obstacles[0]).radius, 0.5);
}

FloorMap map_of_text(const std::string& text) { return read_map(make_source("m", text)); }

TEST(MapFile, TakesTheObstaclesOfAPedsimScenario) {
  const FloorMap map =
      map_of_text(R"(<scenario><obstacle x1="0" y1="0" x2="4" y2="0"/><waypoint id="a" x="1" y="1" r="2"/>
    <agent x="1" y="1" n="5"><addwaypoint id="a"/></agent><obstacle x1="4" y1="0" x2="4" y2="3"/></scenario>)");
  EXPECT_THAT(map.walls, ElementsAre(ElementsAre(Vec2{0, 0}, Vec2{4, 0}, Vec2{4, 3})));
  EXPECT_TRUE(map.obstacles.empty());
}

TEST(MapFile, AWalkableAreaHasAWallRoundItAndObstaclesForHoles) {
  for (const char* text : {"POLYGON ((0 0, 9 0, 9 4, 0 4, 0 0), (1 1, 2 1, 2 3, 1 1))",
                           "# hall\nSRID=0;polygon z((0 0 1,0 4 1,\n9 4 1,9 0 1),(1 1 1,2 1 1,2 3 1))",
                           "GEOMETRYCOLLECTION (POLYGON EMPTY, GEOMETRYCOLLECTION (MULTIPOLYGON (((0 0, 9 0, 9 4, 0 4, "
                           "0 0), (1 1, 2 1, 2 3, 1 1)))))"}) {
    const FloorMap map = map_of_text(text);
    EXPECT_THAT(map.walls, ElementsAre(ElementsAre(Vec2{0, 0}, Vec2{0, 4}, Vec2{9, 4}, Vec2{9, 0}, Vec2{0, 0})));
    ASSERT_EQ(map.obstacles.size(), 1);
    EXPECT_EQ(area(map.obstacles[0]), 1);
  }
}

TEST(MapFile, RoomsThatShareAnEdgeHaveNoWallBetweenThem) {
  const FloorMap map = map_of_text("MULTIPOLYGON (((0 0, 4 0, 4 4, 0 4, 0 0)), ((4 1, 8 1, 8 2, 4 2, 4 1)))");
  ASSERT_EQ(map.walls.size(), 1);
  EXPECT_NEAR(area(map.walkable[0].outline), 20, 1e-5);
}

TEST(MapFile, AHoleWithAnIslandInItIsNotSolid) {
  const FloorMap map =
      map_of_text("POLYGON ((0 0, 9 0, 9 9, 0 9), (1 1, 8 1, 8 8, 1 8))\nPOLYGON ((3 3, 5 3, 5 5, 3 5))");
  EXPECT_EQ(map.walls.size(), 3);
  EXPECT_TRUE(map.obstacles.empty());
}

TEST(MapFile, NamesTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"walls: []\n", "m.xml: this is not a map in OpenTraj's XML"},
      {"<svg><line/></svg>", "not a map in OpenTraj's XML"},
      {"<Trial>\n<Lines>\n</Trial>", "m.xml:3:3: not valid XML"},
      {"<Trial>\n<Line x1='0' y1='0' x2='1'/></Trial>", "m.xml:2:2: this Line has no y2"},
      {"<Trial><Circle x='0' y='nan' radius='1'/></Trial>", "y must be a number"},
      {"<Trial><Circle x='0' y='0' radius='-1'/></Trial>", "radius must be a number between"},
      {"<Trial><Lines><Arc/></Lines></Trial>", "not 'Arc'"},
      {"<scenario>\n<obstacle x1='0'/></scenario>", "m.xml:2:2: this obstacle has no"},
      {"POLYGON ((0 0, 4 0,\n4 nan, 0 0))", "m.xml:2:3: a coordinate must be a number"},
      {"POLYGON ((0 0, 4 0, 4 1e300, 0 0))", "a coordinate must be a number"},
      {"POLYGON ((0 0, 4, 4 4, 0 0))", "m.xml:1:16: this point must have 2 coordinates"},
      {"POLYGON ((0 0, 4 0, 4 4", "ends before this geometry is closed"},
      {"GEOMETRYCOLLECTION (POLYGON ((0 0, 4 0, 4 4))", "ends before a GEOMETRYCOLLECTION is closed"},
      {"POLYGON (0 0, 4 0, 4 4, 0 0)", "brackets and commas"},
      {"POLYGON ((1 1, 4 1,, 4 4, 1 1))", "a point is missing"},
      {"POLYGON (())", "a point is missing"},
      {"POLYGON ((0 0, 4 4, 4 0, 0 5, 0 0))", "crosses itself"},
      {"POLYGON ((0 0, 4 0, 4 4), (7 7, 8 7, 8 8))", "not inside"},
      {"POLYGON EMPTY", "nowhere to walk"},
      {"LINESTRING (0 0, 1 1)", "not 'linestring'"},
  };
  for (const auto& bad : cases) {
    EXPECT_THAT(error_from([&] { read_map(make_source("m.xml", bad.first)); }), HasSubstr(bad.second));
  }
}

}  // namespace
}  // namespace crowdcheck::io
