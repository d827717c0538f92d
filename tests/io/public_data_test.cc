// Reads the public recordings, and compares them with counts that were taken without this program.
#include <cstdlib>

#include "io/files/files.h"
#include "io/maps/map_file.h"
#include "io/scene/scene_file.h"
#include "io/tracks/group_file.h"
#include "simulator/geometry/walls.h"
#include "tests/io/scratch_folder.h"

namespace crowdcheck::io {
namespace {

class PublicData : public testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(path("biwi"))) GTEST_SKIP() << "no recordings at " << path("");
  }

  static std::string path(const std::string& name) {
    const char* folder = std::getenv("CROWDCHECK_DATA");
    return (std::filesystem::path(CROWDCHECK_SOURCE) / (folder != nullptr ? folder : "../shared/data") / name).string();
  }

  static void expect_counts(const std::string& name, const TrackOptions& options, size_t rows, size_t people,
                            double interval) {
    Warnings warnings;
    const Tracks tracks = read_tracks(read_source(path(name)), options, warnings);
    size_t sightings = 0;
    for (const Frame& frame : tracks.frames) sightings += frame.sightings.size();
    EXPECT_EQ(sightings, rows) << name;
    EXPECT_EQ(tracks.people.size(), people) << name;
    EXPECT_EQ(tracks.interval, interval) << name;
    EXPECT_THAT(warnings, testing::IsEmpty()) << name;
  }
};

TEST_F(PublicData, ObsmatFilesNeedNoOptions) {
  expect_counts("biwi/eth/obsmat.txt", {}, 8908, 360, 0.4);
  expect_counts("biwi/hotel/obsmat.txt", {}, 6544, 390, 0.4);
  expect_counts("ucy/students03/obsmat.txt", {}, 21846, 428, 0.4);
  expect_counts("ucy/zara01/obsmat.txt", {}, 5024, 148, 0.4);
}

TEST_F(PublicData, BenchmarkFilesNeedTheirRate) {
  const TrackOptions options = {{}, 0.4, "", ""};
  expect_counts("eth-ucy/biwi_eth.txt", options, 5492, 360, 0.4);
  expect_counts("eth-ucy/biwi_hotel.txt", options, 6543, 389, 0.4);
  expect_counts("eth-ucy/crowds_zara01.txt", options, 5153, 148, 0.4);
  expect_counts("eth-ucy/crowds_zara02.txt", options, 9722, 204, 0.4);
  expect_counts("eth-ucy/crowds_zara03.txt", options, 5005, 137, 0.4);
  expect_counts("eth-ucy/students001.txt", options, 21813, 415, 0.4);
  expect_counts("eth-ucy/students003.txt", options, 17953, 434, 0.4);
  expect_counts("eth-ucy/uni_examples.txt", options, 2747, 118, 0.4);
  expect_counts("sdd/trajnet_deathCircle_0.txt", {30, {}, "", ""}, 12960, 648, 0.4);
}

TEST_F(PublicData, OtherTablesOpenWithOptions) {
  expect_counts("juelich/uo-050-180-180.txt", {16, {}, "cm", "id,frame,x,y"}, 9712, 61, 1 / 16.0);
  expect_counts("petrack/040_c_56_h-.txt", {}, 63110, 75, 0.04);
}

TEST_F(PublicData, PixelsAndMapsAreRefusedAndNotMisread) {
  for (const char* name : {"sdd/deathCircle/video2/annotations.txt", "ros-map/map.yaml"}) {
    SceneOptions options;
    options.tracks.fps = 25;
    Warnings warnings;
    EXPECT_THAT(error_from([&] { load_scene(path(name), options, warnings); }), testing::HasSubstr(name));
  }
}

// Nobody walks through the furniture.
TEST_F(PublicData, ThorTracksAndRosMaps) {
  Warnings warnings;
  const Tracks tracks = read_tracks(read_source(path("thor/exp-3-run-2.csv")), {}, warnings);
  EXPECT_EQ(tracks.people.size(), 126);
  EXPECT_EQ(tracks.interval, 0.4);
  const FloorMap room =
      read_map(make_source(path("thor/room.yaml"), "{image: thor3.png, resolution: 0.01, origin: [-11, -10, 0]}"));
  EXPECT_EQ(room.obstacles.size(), 3);
  const Walls walls(room.walls, room.obstacles);
  int strays = 0;
  for (const Frame& frame : tracks.frames) {
    for (const PersonSighting& one : frame.sightings) strays += walls.inside_obstacle(one.position) ? 1 : 0;
  }
  EXPECT_LT(strays, 3);

  const FloorMap arena = read_map(read_source(path("ros-map/map.yaml")));
  EXPECT_TRUE(Walls(arena.walls, arena.obstacles).inside_obstacle({1.1, 0.05}));
  EXPECT_TRUE(Walls(arena.walls, arena.obstacles).has_room({0.55, 0.55}, 0.4));
}

TEST_F(PublicData, GroupFiles) {
  EXPECT_EQ(read_groups(read_source(path("biwi/eth/groups.txt"))).size(), 58);
  EXPECT_EQ(read_groups(read_source(path("biwi/hotel/groups.txt"))).size(), 41);
  EXPECT_EQ(read_groups(read_source(path("ucy/students03/groups.txt"))).size(), 101);
  EXPECT_EQ(read_groups(read_source(path("ucy/zara01/groups.txt"))).size(), 45);
}

TEST_F(PublicData, TheHotelAsAScene) {
  Warnings warnings;
  const SceneOptions options = {{}, 647, path("biwi/hotel/map.xml"), path("biwi/hotel/groups.txt"), {}};
  const Scene scene = load_scene(path("biwi/hotel/obsmat.txt"), options, warnings);
  EXPECT_EQ(scene.people.size(), 18);
  EXPECT_THAT(scene.walls, testing::ElementsAre(testing::SizeIs(5)));
  EXPECT_EQ(scene.obstacles.size(), 3);
  EXPECT_EQ(read_map(read_source(path("biwi/eth/map.xml"))).walls.size(), 3);
}

}  // namespace
}  // namespace crowdcheck::io
