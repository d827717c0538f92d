#include "io/tracks/track_file.h"

#include <fmt/core.h>

#include <cmath>

#include "io/files/files.h"
#include "io/tracks/group_file.h"
#include "tests/io/scratch_folder.h"

namespace crowdcheck::io {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Tracks tracks_of(const std::string& text, const TrackOptions& options = {}) {
  Warnings warnings;
  return read_tracks(make_source("t.csv", text), options, warnings);
}

Signals signals_of(const std::string& text) {
  Warnings warnings;
  return std::get<Signals>(read_recording(make_source("s.csv", text), {}, warnings));
}

std::string tracks_as_text(const Tracks& tracks) {
  std::string text = fmt::format("every {}", tracks.interval);
  for (const Frame& frame : tracks.frames) {
    text += fmt::format(" | {}:", frame.time);
    for (const PersonSighting& s : frame.sightings)
      text += fmt::format(" {}@{},{}", tracks.people[s.person].id, s.position.x, s.position.y);
  }
  return text;
}

TrackOptions at_fps(double fps, std::string unit = "", std::string columns = "") {
  return {fps, {}, std::move(unit), std::move(columns)};
}

TEST(TrackFile, EverySpellingGivesTheSameTracks) {
  const std::vector<std::pair<std::string, TrackOptions>> spellings = {
      {"time,id,x,y\n0,7,1.5,-2\n0.4,7,2,-2\n", {}},
      {"Y , note, X,ID,Time\n-2,\"a, \"\"b\"\"\nc\",1.5,7.0,0\n-2,5\" tall,2,7.0,0.4", {}},
      {"Hall 2: time and place;;;\n\ntime;id;x;y\n0;7,0;1,5;-2\n;;;\n# pause\n0,4;7;2;-2;\n", {}},
      {"time [ms]\tid\tx [cm]\ty (mm)\n0\t7\t150\t-2000\n400\t7\t200\t-2000\n", {}},
      {"\"t\",\"Track ID\",\"x_m\",\"y_m\"\n\"0\",\"7\",\"1,5\",\"\u22122\"\n\"0,4\",\"7\",\"2\",\"-2\"\n", {}},
      {"# time of day unknown\n# time id x [m] y [m]\n0 7 1.5 -2\n0.4  7\t2 -2 \n", {}},
      {"time,id,x,y\n0.4,7,2,-2\n0,7,1.5,-2\n0.4,7,2,-2\n0.4,8,,\n", {}},
      {"frame,id,x,y\n0,7,1.5,-2\n10,7,2,-2\n", at_fps(25)},
      {"0.0\t7.0\t1.5\t-2\n10.0\t7.0\t2\t-2\n", {{}, 0.4, "", ""}},
      {"7 0 150 -200 183\n7 2 200 -200 183\n", at_fps(5, "cm", "id,frame,x,y")},
      {"wer;wann;a;b\n7;0;1,5;-2\n7;0,4;2;-2\n", {{}, {}, "", "id,time,x,y"}},
      {" 0.0e+00 7.0e+00 1.5 0.0e+00 -2 9 0 9\r\n 6.0e+00 7.0e+00 2 0 -2 9 0 9\r\n", {}},
  };
  for (const auto& [text, options] : spellings) {
    EXPECT_EQ(tracks_as_text(tracks_of(text, options)), "every 0.4 | 0: 7@1.5,-2 | 0.4: 7@2,-2") << text;
  }
}

TEST(TrackFile, NumbersPeopleByFirstAppearanceAndFillsSkippedSamples) {
  const Tracks tracks = tracks_of("time,id,x,y\n0.5,a,0,0\n0.1,a,0,0\n0,Zoë,1,1\n0.1,Zoë,1,1\n0.2,a,0,0\n");
  EXPECT_EQ(tracks_as_text(tracks),
            "every 0.1 | 0: Zoë@1,1 | 0.1: Zoë@1,1 a@0,0 | 0.2: a@0,0 | 0.3: | 0.4: | 0.5: a@0,0");
  EXPECT_FALSE(tracks.has_velocity);
}

TEST(TrackFile, FindsTheIntervalOfUnixAndRoundedTimes) {
  EXPECT_EQ(tracks_of("time,id,x,y\n1700000000.1,a,0,0\n1700000000.5,a,0,0\n").interval, 0.4);
  const Tracks rounded = tracks_of("time,id,x,y\n0,a,0,0\n0.033,a,0,0\n0.067,a,0,0\n0.1,a,0,0\n");
  EXPECT_NEAR(rounded.interval, 1 / 30.0, 1e-12);
  EXPECT_EQ(rounded.frames.size(), 4);
}

TEST(TrackFile, ReadsTraitsButNoVelocities) {
  const Tracks tracks =
      tracks_of("time,id,x [cm],y [cm],vx,vy,group,tags,radius\n0,1,0,0,1,1,1,old slow,25\n0,2,0,0,1,1,-1,,\n");
  EXPECT_EQ(tracks.people[0].group, "group1");
  EXPECT_THAT(tracks.people[0].tags, ElementsAre("old", "slow"));
  EXPECT_EQ(tracks.people[0].radius, 0.25);
  EXPECT_EQ(tracks.people[1].group, "");
  EXPECT_FALSE(tracks.has_velocity || tracks.people[1].radius);
}

TEST(TrackFile, NamesTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "t.csv: the file is empty"},
      {"hello\n", "neither a header"},
      {"time,id,x,y\n", "no rows"},
      {"time,id,x,y\n0,a,1,1\n1,a,1,1\n0,a,2,1\n",
       "t.csv:4:1: id 'a' is in two places at one time, here and on line 2"},
      {"time,id,x,y\n0,a,1,one\n", "t.csv:2:7: y must be a number, not 'one'"},
      {"time,id,x,y\nnoon,a,1,1\n", "t.csv:2:1: time must be a number"},
      {"time,id,x,y\n0,a,1,1\n#DIV/0!,a,1,1\n", "t.csv:3:1: time must be a number"},
      {"time,id,x,y\n0,a,1,nan\n", "y must be a number"},
      {"time,id,x,y\n0,a,1,1e30\n", "y must be between"},
      {"time,id,x,y\n0,a,1\n", "t.csv:2:6: this row has no y"},
      {"time,id,x,y\n0,,1,1\n", "this row has no id"},
      {"time,id,x,y\n0,a,1,5,2,5\n", "this row has 6 cells"},
      {"time;id;x;y\n0;a;1,5;1.234\n", "use one decimal mark"},
      {"time,id,x,x,y\n0,a,1,2,3\n", "columns 3 and 4 both give the x"},
      {"time,id,x [px],y\n0,a,1,1\n", "not 'px'"},
      {"time,x\n0,1\n", "no column is called 'y'"},
      {"time,id,x,y\n0,a,1,1\n1,a,1,1\n1e10,a,1,1\n", "t.csv:4:1: the time jumps"},
      {"time,id,x,y\n1700000000000,a,1,1\n", "time [ms]"},
      {"0 1 2.5 2.5\n", "give --fps N or --interval"},
      {"1 43 79.0 774.0 183.0\n", "cannot tell what these 5 columns hold"},
      {"who,when,x,y\n1,2,3,4\n", "t.csv:1:1: no column is called 'time' or 'frame'"},
  };
  for (const auto& bad : cases) EXPECT_THAT(error_from([&] { tracks_of(bad.first); }), HasSubstr(bad.second));
}

TEST(TrackFile, ChecksItsOptions) {
  const std::vector<std::pair<TrackOptions, std::string>> cases = {
      {at_fps(0), "--fps must be"},
      {at_fps(std::nan("")), "--fps must be"},
      {{25, 0.4, "", ""}, "not both"},
      {at_fps(25, "yd"), "--unit must be"},
      {at_fps(25, "mm"), "the header says cm"},
      {at_fps(25, "", "id,frme,x,y"), "--columns:1:1: no column is called 'time'"},
      {at_fps(25, "", "id,frame,x,y,z"), "names 5 columns"},
      {at_fps(25, "", "id,x,frame,y"), "must be whole"},
  };
  for (const auto& bad : cases) {
    EXPECT_THAT(error_from([&] { tracks_of("frame,id,x/cm,y/cm\n0,1,2.5,2\n", bad.first); }), HasSubstr(bad.second));
  }
}

TEST(TrackFile, WarnsOfCentimetresTakenForMetres) {
  Warnings warnings;
  read_tracks(make_source("t.csv", "time,id,x,y\n0,a,0,0\n1,a,130,0\n"), {}, warnings);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("130 m/s; check --unit")));
}

TEST(SignalTable, HasASignalForEachColumnOfNumbers) {
  const Signals signals = signals_of(";Time;Level [m];note;on\n1;0,5;;high;TRUE\n0;0;1,5;low;false\n");
  EXPECT_THAT(signals.times, ElementsAre(0, 0.5));
  EXPECT_EQ(signals.interval, 0.5);
  EXPECT_THAT(signals.names, ElementsAre("Level", "on"));
  EXPECT_THAT(signals.columns, ElementsAre(ElementsAre(1.5, testing::IsNan()), ElementsAre(0, 1)));
}

TEST(SignalTable, NamesTheLineAndTheCause) {
  EXPECT_THAT(error_from([] { signals_of("time,a\n0,l\n1,2\n"); }), HasSubstr("s.csv:2:3: a must be a number"));
  EXPECT_THAT(error_from([] { signals_of("time,a\n0,1\n0,2\n"); }), HasSubstr("s.csv:3:1: this time is on line 2 too"));
  EXPECT_THAT(error_from([] { signals_of("time,a,a\n0,1,2\n"); }), HasSubstr("two columns are called 'a'"));
}

TEST(GroupFile, MergesLinesThatShareAnId) {
  EXPECT_THAT(read_groups(make_source("g", " 5 4.0 # a couple\n9\n \n1, Mary Ann\n6;7;6\n7\t5\n")),
              ElementsAre(ElementsAre("5", "4", "6", "7"), ElementsAre("1", "Mary Ann")));
}

TEST(GroupFile, ReplacesTheGroupsOfTheTracks) {
  Tracks tracks = tracks_of("time,id,x,y,group\n0,1,0,0,old\n0,2,0,0,\n0,3,0,0,\n");
  Warnings warnings;
  assign_groups(make_source("g", "2 3 4\n"), tracks, warnings);
  EXPECT_EQ(tracks.people[0].group + "," + tracks.people[1].group + "," + tracks.people[2].group, ",group1,group1");
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("such as '4'")));
  EXPECT_THAT(error_from([&] { assign_groups(make_source("g", "8 9\n"), tracks, warnings); }),
              HasSubstr("none of its ids"));
}

}  // namespace
}  // namespace crowdcheck::io
