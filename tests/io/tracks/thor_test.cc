#include "io/files/files.h"
#include "io/tracks/track_file.h"
#include "tests/io/scratch_folder.h"

namespace crowdcheck::io {
namespace {

// Both walk along x at 1 m/s, so a sample's x is its time. The first is lost for two seconds.
constexpr const char* kThorRows =
    "0.02,7,0.02,0,1,0\n0.43,7,0.43,0,1,0\n0.84,7,0.84,0,1,0\n2.9,7,2.9,0,1,0\n3.31,7,3.31,0,1,0\n"
    "0.25,8,0.25,1,1,0\n0.66,8,0.66,1,1,0\n1.06,8,1.06,1,1,0\n1.47,8,1.47,1,1,0\n";

TEST(ThorFile, PutsEveryoneOnOneClockAndLeavesHolesOpen) {
  Warnings warnings;
  const Tracks tracks = read_tracks(make_source("t.csv", kThorRows), {}, warnings);
  EXPECT_EQ(tracks.interval, 0.4);
  EXPECT_THAT(warnings, testing::ElementsAre(testing::HasSubstr("interpolated every 0.4 s")));
  std::vector<size_t> in_view;
  for (const Frame& frame : tracks.frames) {
    in_view.push_back(frame.sightings.size());
    for (const PersonSighting& sighting : frame.sightings) EXPECT_NEAR(sighting.position.x, frame.time, 1e-9);
  }
  EXPECT_EQ(tracks.frames.front().time, 0.4);
  EXPECT_THAT(in_view, testing::ElementsAre(2, 2, 1, 0, 0, 0, 0, 1));
}

TEST(ThorFile, OtherTablesOfSixColumnsAreNotTakenForIt) {
  for (const char* text : {"1,7,0.5,0,1,0\n2,7,0.9,0,1,0\n", "0.5,7,0,0,-1,0\n", "0.5,7,0,0,1,90\n"}) {
    Warnings warnings;
    EXPECT_THAT(error_from([&] { read_tracks(make_source("t.csv", text), {}, warnings); }),
                testing::HasSubstr("cannot tell what these 6 columns hold"));
  }
}

}  // namespace
}  // namespace crowdcheck::io
