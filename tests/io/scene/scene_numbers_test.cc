#include <fmt/core.h>

#include "io/files/files.h"
#include "io/scene/scene_file.h"
#include "tests/io/scratch_folder.h"

namespace crowdcheck::io {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Scene scene_with_numbers(const std::string& text, std::vector<std::string> overrides = {},
                         Warnings* warnings = nullptr) {
  SceneOptions options;
  options.overrides = std::move(overrides);
  Warnings unread;
  return read_scene(make_source("s.yaml", text), options, warnings != nullptr ? *warnings : unread);
}

TEST(SceneNumbers, ArithmeticIsThatOfCxx) {
  const double a = 1.2;
  const double b = a * 2;
  const std::vector<std::pair<std::string, double>> cases = {{"a", a},
                                                             {"3 - a / 2", 3 - a / 2},
                                                             {"9-a-b", 9 - a - b},
                                                             {"9 / a / b", 9 / a / b},
                                                             {"-a + b", b - a},
                                                             {"2 * -(a - b)", 2 * -(a - b)},
                                                             {"1e-1*(a+.5)", 1e-1 * (a + .5)},
                                                             {"' +Tür '", 7}};
  for (const auto& [text, value] : cases) {
    EXPECT_EQ(scene_with_numbers("numbers: {b: a * 2, a: 1.2, Tür: 7}\nduration: " + text).duration, value) << text;
  }
}

TEST(SceneNumbers, ServeEverySectionAndFollowSet) {
  const std::string text = R"(numbers: {w: 2, half: w / 2}
walls: [[[0, -half], [0, half]]]
zones: {hall: {rect: [1, 0, 1 + w, w]}}
crowds: [{in: hall, count: 0.07 * 100 * w, speed: {uniform: [half, w]}}]
model: {tau: half / 4})";
  const Scene scene = scene_with_numbers(text, {"numbers.w=3", "step=half / 10"});
  EXPECT_THAT(scene.walls, ElementsAre(ElementsAre(Vec2{0, -1.5}, Vec2{0, 1.5})));
  EXPECT_EQ(area(scene.zones.at(0).shape), 9);
  EXPECT_EQ(scene.crowds.at(0).count, 21);
  EXPECT_EQ(scene.crowds.at(0).speed.b, 3);
  EXPECT_EQ(scene.step, 0.15);
}

TEST(SceneNumbers, LeaveWordsTheirMeaning) {
  const Scene scene = scene_with_numbers(R"(numbers: {door: 4, none: 1}
zones: {door: {rect: [0, 0, 1, 1]}}
people: [{name: none, at: [door, none], goal: door}, {at: [0, 0], goal: [door, 2]}]
model: {noise: none})");
  EXPECT_EQ(scene.people.at(0).name, "none");
  EXPECT_EQ(scene.people.at(0).at.centre(), (Vec2{4, 1}));
  EXPECT_EQ(scene.people.at(0).goals.at(0).zone, 0);
  EXPECT_FALSE(scene.people.at(1).goals.at(0).zone);
  EXPECT_EQ(scene.parameters.noise.force, 0);
}

TEST(SceneNumbers, ErrorsNameThePlaceAndTheCause) {
  std::string chain = "numbers:\n";
  for (int i = 0; i < 5000; ++i) chain += fmt::format("  n{}: n{}\n", i, i + 1);
  const std::string door = "numbers: {door: 1}\nstep: ";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {door + "3 - dor / 2", "s.yaml:2:11: 'step' must be a number, not '3 - dor / 2': there is no 'dor'"},
      {door + "dor", "did you mean 'door'?"},
      {door + "2 door", "s.yaml:2:9:"},
      {door + "(door", "expected ')'"},
      {door + "door +", "expected a number"},
      {door + "1 / (1 / (door - 1))", "divides by 0"},
      {door + "door - 2", "and 'door - 2' is -1"},
      {door + "0,5", "a decimal point"},
      {door + "1:1:3", "take a range"},
      {door + std::string(5000, '(') + "1", "nested more than"},
      {"numbers: {a: b + 1, b: 2 * a}", "s.yaml:1:28: 'a' is defined by itself: a needs b needs a"},
      {"numbers: {door-width: 1}", "cannot name a number"},
      {"numbers: {a: {uniform: [1, 2]}}", "'a' must be a number, not a map"},
      {"numbers: [1]", "a map"},
      {chain, "more than 32 deep"},
  };
  for (const auto& bad : cases) EXPECT_THAT(error_from([&] { scene_with_numbers(bad.first); }), HasSubstr(bad.second));
}

TEST(SceneNumbers, ANearMissOfSetGetsAHint) {
  for (const auto& [assignment, hint] : {std::pair("numbers.door=1:2", "a range FIRST:STEP:LAST, not '1:2'"),
                                         {"door=1", "--set:1:1: unknown key 'door'; did you mean 'numbers.door'?"},
                                         {"noise.intent=1", "did you mean 'model.noise'?"},
                                         {"stp=1", "did you mean 'step'?"}}) {
    const std::vector<std::string> overrides = {assignment};
    EXPECT_THAT(error_from([&] { scene_with_numbers("numbers: {door: 1}\nstep: door", overrides); }), HasSubstr(hint));
  }
  EXPECT_EQ(scene_with_numbers("numbers: {step: 1}", {"step=0.2"}).step, 0.2);
}

TEST(SceneNumbers, SetNeverDoesNothingInSilence) {
  const std::string text = "numbers: {door: 1, spare: 2}\nstep: door";
  EXPECT_THAT(error_from([&] { scene_with_numbers(text, {"numbers.dor=2"}); }),
              HasSubstr("--set:1:9: the scene has no number 'dor'; did you mean 'door'?"));
  Warnings warnings;
  EXPECT_EQ(scene_with_numbers(text, {"numbers.more=2", "duration=more", "numbers.spare=3"}, &warnings).duration, 2);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("'spare'")));
}

}  // namespace
}  // namespace crowdcheck::io
