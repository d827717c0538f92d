#include "io/map_file.h"

#include "io/files.h"
#include "tests/io/scratch.h"

namespace crowdcheck::io {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(MapFile, JoinsLinesIntoWalls) {
  const Map map = read_map(make_source("m.xml", R"(<?xml version="1.0" encoding="utf-16"?><Trial><Lines>
    <Line x1="0" y1="0" x2="4" y2="0"/><Line x1="4" y1="0" x2="4" y2="1"/><Line x1="4" y1="2" x2="4" y2="3"/>
    </Lines><Points/><Circles><Circle x="1" y="2" radius="0.5"/></Circles></Trial>)"));
  EXPECT_THAT(map.walls,
              ElementsAre(ElementsAre(Vec2{0, 0}, Vec2{4, 0}, Vec2{4, 1}), ElementsAre(Vec2{4, 2}, Vec2{4, 3})));
  ASSERT_EQ(map.obstacles.size(), 1);
  EXPECT_EQ(std::get<Circle>(map.obstacles[0]).centre, (Vec2{1, 2}));
  EXPECT_EQ(std::get<Circle>(map.obstacles[0]).radius, 0.5);
}

TEST(MapFile, NamesTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"walls: []\n", "m.xml: this is not a map in OpenTraj's XML"},
      {"<scenario><obstacle/></scenario>", "not a map in OpenTraj's XML"},
      {"<Trial>\n<Lines>\n</Trial>", "m.xml:3:3: not valid XML"},
      {"<Trial>\n<Line x1='0' y1='0' x2='1'/></Trial>", "m.xml:2:2: this Line has no y2"},
      {"<Trial><Circle x='0' y='nan' radius='1'/></Trial>", "y must be a number"},
      {"<Trial><Circle x='0' y='0' radius='-1'/></Trial>", "radius must be a number between"},
      {"<Trial><Lines><Arc/></Lines></Trial>", "not 'Arc'"},
  };
  for (const auto& bad : cases) {
    EXPECT_THAT(error_from([&] { read_map(make_source("m.xml", bad.first)); }), HasSubstr(bad.second));
  }
}

}  // namespace
}  // namespace crowdcheck::io
