// Tests the `examples` section of a scene.

#include <fmt/core.h>

#include "io/scene/scene_file.h"
#include "models/recordings/tracks.h"
#include "tests/io/scratch_folder.h"

namespace crowdcheck::io {
namespace {

class SceneExamples : public testing::Test {
 protected:
  // Person k walks 8 m from time 5 k, for k from 0 to 5.
  SceneExamples() {
    std::string rows = "time,id,x,y\n";
    for (int person = 0; person < 6; ++person) {
      for (int k = 0; k <= 16; ++k) rows += fmt::format("{},{},{},0\n", 5 * person + 0.5 * k, person, 0.5 * k);
    }
    folder_.write("day.csv", rows);
    folder_.write("copy.csv", rows);
  }

  Scene load(const std::string& text, const SceneOptions& options = {}) {
    Warnings warnings;
    return load_scene(folder_.write("scene.yaml", text), options, warnings);
  }

 private:
  ScratchFolder folder_;
};

TEST_F(SceneExamples, KeepToTheirSpan) {
  const Scene scene = load("examples: {tracks: day.csv, from: 9, until: 26}");
  EXPECT_EQ(scene.examples->frames.front().time, 9);
  EXPECT_EQ(scene.examples->frames.back().time, 26);
  EXPECT_EQ(scene.examples->people.size(), 5);
}

TEST_F(SceneExamples, EndAtTheObservedMomentOfTheSameTracks) {
  for (const std::string examples : {"{}", "{tracks: day.csv, until: 30}", "{tracks: copy.csv}"}) {
    const std::string text = "observed: {tracks: day.csv, at: 12}\nexamples: " + examples;
    EXPECT_EQ(load(text).examples->frames.back().time, 12);
    SceneOptions earlier;
    earlier.at = 7;
    EXPECT_EQ(load(text, earlier).examples->frames.back().time, 7);
  }
}

TEST_F(SceneExamples, BringArrivalsToAnEmptySceneOrWhenAsked) {
  EXPECT_THAT(load("examples: {tracks: day.csv}").crowds.at(0).tags, testing::ElementsAre("walkers"));
  EXPECT_TRUE(load("examples: {tracks: day.csv, arrivals: none}").crowds.empty());
  const std::string peopled = "people: [{at: [0, 3]}]\n";
  EXPECT_TRUE(load(peopled + "examples: {tracks: day.csv}").crowds.empty());
  EXPECT_EQ(load(peopled + "examples: {tracks: day.csv, arrivals: guests}").crowds.at(0).name, "guests_1");
}

TEST_F(SceneExamples, AreRefusedWithTheirLineAndTheCause) {
  const std::string observed = "observed: {tracks: day.csv, at: 12}\n";
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"examples: {from: 3}", "tracks"},
           {"examples: {tracks: day.csv, untill: 3}", "until"},
           {"examples: {tracks: day.csv, from: 3, until: 2}", "later than"},
           {"examples: {tracks: day.csv, from: 300}", "nothing to learn from"},
           {"examples: {tracks: day.csv, until: 4}", "no arrivals can be learned"},
           {observed + "examples: {from: 13}", "the observed moment"},
           {observed + "examples: {unit: cm}", "another way"}}) {
    const std::string message = error_from([&, &scene = text] { load(scene); });
    EXPECT_THAT(message, testing::AllOf(testing::HasSubstr("scene.yaml:"), testing::HasSubstr(cause))) << text;
  }
}

}  // namespace
}  // namespace crowdcheck::io
