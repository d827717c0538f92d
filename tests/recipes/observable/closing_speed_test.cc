// Tests the observable of docs/guides/adding-an-observable.md against its closed form, wherever formulas are evaluated.
//
// Two people start 8 m apart along x and 3 m apart along y, and pass each other at 1 m/s each. After t seconds they are
// s = 8 - 2t apart along x, and their distance sqrt(s^2 + 9) shrinks at 2s / sqrt(s^2 + 9).

#include <gmock/gmock.h>

#include <cmath>

#include "checker/check.h"
#include "logic/offline/offline_monitor.h"
#include "models/crowd_model.h"
#include "models/recordings/recording.h"
#include "planner/planner.h"
#include "tests/planner/conformance/conformance.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

double closing_speed_at(double seconds) { return 2 * (8 - 2 * seconds) / std::hypot(8 - 2 * seconds, 3); }

Scene passing_pair(const std::string& kind) {
  Scene scene = noiseless_scene({walking("ann", {0, 0}, {1, 0}), walking("bob", {8, 3}, {-1, 0})});
  scene.kind = kind;
  return scene;
}

std::vector<std::shared_ptr<const Source>> sources_of(const std::string& text) {
  return {std::make_shared<const Source>(Source{"test", text})};
}

double checked_mean(const Scene& scene, const std::string& measure) {
  Warnings warnings;
  const std::unique_ptr<CrowdModel> model = make_model(scene, warnings);
  checker::Options options;
  options.accuracy.runs = kLanes;
  const auto properties = logic::parse_properties(sources_of("E=? [ " + measure + " ]"), model->vocabulary());
  return checker::check(*model, properties, options).results[0].estimate().value_or(NAN);
}

TEST(ObservableRecipe, FollowsTheClosedFormInACheck) {
  const Scene scene = passing_pair("constant-velocity");
  EXPECT_NEAR(checked_mean(scene, "highest[2,2] closing_speed(ann, bob)"), closing_speed_at(2), 1e-4);
  EXPECT_NEAR(checked_mean(scene, "lowest<=7 closing_speed(bob, group(ann))"), closing_speed_at(7), 1e-4);
}

TEST(ObservableRecipe, WorksUnderEveryKindOfModel) {
  for (const std::string& kind : model_kinds()) {
    Scene scene = passing_pair(kind);
    scene.examples = conformance::tracks_through_door();
    EXPECT_NEAR(checked_mean(scene, "highest<=0 closing_speed(ann, bob)"), closing_speed_at(0), 1e-5) << kind;
  }
}

TEST(ObservableRecipe, FollowsTheClosedFormInARecordingAndIsUndefinedForTheAbsent) {
  Tracks tracks;
  tracks.people = {{"ann", "", "", {}, {}}, {"bob", "", "", {}, {}}};
  for (const double t : {0, 1, 2, 3, 4, 5, 6}) tracks.frames.push_back({t, {{0, {t, 0}, {}}, {1, {8 - t, 3}, {}}}});
  tracks.frames.back().sightings.pop_back();
  const std::unique_ptr<Recording> recording = make_recording(tracks, {});
  const auto properties = logic::parse_properties(sources_of("closing_speed(ann, bob) > 0"), recording->vocabulary());
  const auto evaluate = [&](size_t frame) {
    logic::OfflineMonitor trace(properties[0].formula, {1, 1, std::nullopt});
    trace.append(recording->state(frame), 0);
    return trace.evaluate();
  };
  EXPECT_EQ(evaluate(0).robustness, 0);  // A recording has no velocities at its first frame.
  for (size_t frame = 1; frame < 6; ++frame)
    EXPECT_NEAR(evaluate(frame).robustness.value_or(NAN), closing_speed_at(static_cast<double>(frame)), 1e-5);
  EXPECT_TRUE(evaluate(6).touched_undefined);
}

// The user takes ann's place. No move can change the first state, so the constraint decides the probability alone.
TEST(ObservableRecipe, ConstrainsThePlanner) {
  const auto probability_within = [](double limit) {
    Scene place;
    place.kind = "constant-velocity";
    planner::PlannerOptions options;
    options.runs = kLanes;
    planner::Situation situation;
    situation.party = {{"ann", {0, 0}, {1, 0}, 0.2, {}, {}}};
    situation.goal = planner::Destination::at({10, 0});
    situation.people = {walking("bob", {8, 3}, {-1, 0})};
    const planner::Constraints constraints = {sources_of("closing_speed(user, bob) < " + std::to_string(limit)), {}};
    return planner::Planner(place, constraints, options).decide(situation).best.probability();
  };
  EXPECT_EQ(probability_within(closing_speed_at(0) + 0.001), 1);
  EXPECT_EQ(probability_within(closing_speed_at(0) - 0.001), 0);
}

TEST(ObservableRecipe, IsTypeCheckedAndSuggested) {
  const auto is_refused_with = [](const std::string& measure, const std::string& message) {
    EXPECT_THAT([&] { checked_mean(passing_pair("sfm"), measure); },
                testing::ThrowsMessage<Error>(testing::HasSubstr(message)));
  };
  is_refused_with("highest<=1 closing_sped(ann, bob)", "did you mean 'closing_speed'?");
  is_refused_with("highest<=1 closing_speed(ann)", "'closing_speed' takes 2 arguments, not 1");
  is_refused_with("highest<=1 closing_speed(ann, everyone)", "a group or a person");
}

}  // namespace
}  // namespace crowdcheck
