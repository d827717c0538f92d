// Tests velocity fields and arrivals, by learning them from made-up tracks whose truth is known.

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <map>
#include <numbers>

#include "models/field/exit_probabilities.h"
#include "models/field/held_out_windows.h"
#include "models/field/learned_arrivals.h"
#include "models/prediction/trajectory_samples.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

// Adds a person who goes from path(0) to path(1) in `steps` steps, starting at frame `first`.
void add_example(Tracks& tracks, size_t first, size_t steps, const std::function<Vec2(double)>& path) {
  tracks.interval = 0.4;
  while (tracks.frames.size() < first + steps + 2) {
    tracks.frames.push_back({0.4 * static_cast<double>(tracks.frames.size()), {}});
  }
  for (size_t k = 0; k <= steps; ++k) {
    const Vec2 at = path(static_cast<double>(k) / static_cast<double>(steps));
    tracks.frames[first + k].sightings.push_back({static_cast<int>(tracks.people.size()), at, {}, 0, false});
  }
  tracks.people.push_back({std::to_string(tracks.people.size()), "", "", {}, {}});
}

// Every 4 s someone walks half a circle of radius 5 at 1.3 m/s, from (-5, 0) over (0, 5) to (5, 0).
Scene bend_scene(Vec2 centre = {}) {
  Tracks tracks;
  for (size_t person = 0; person < 40; ++person) {
    add_example(tracks, 1 + 10 * person, 30, [&](double part) {
      const double radius = 4.8 + 0.1 * static_cast<double>(person % 5);
      return centre + radius * Vec2{-std::cos(std::numbers::pi * part), std::sin(std::numbers::pi * part)};
    });
  }
  Scene scene = noiseless_scene({});
  scene.kind = "field";
  scene.examples = std::make_shared<Tracks>(std::move(tracks));
  return scene;
}

// Returns the first person's positions, every 0.4 s.
std::vector<Vec2> first_trajectory(const Scene& scene, size_t times) {
  Warnings warnings;
  const TrajectorySamples samples(*make_model(scene, warnings), scene, {.times = times});
  return {samples.trajectory(0, 0).begin(), samples.trajectory(0, 0).end()};
}

TEST(FieldWalks, BrokenTracksAreJoinedAndStandersLeftOut) {
  Tracks tracks;
  add_example(tracks, 0, 9, [](double part) { return Vec2{4.5 * part, 0}; });
  add_example(tracks, 3, 9, [](double) { return Vec2{0, 9}; });
  add_example(tracks, 10, 9, [](double part) { return Vec2{5 + 4.5 * part, 3}; });
  add_example(tracks, 10, 9, [](double part) { return Vec2{5 + 4.5 * part, 0}; });
  const std::vector<ExampleWalk> walks = extract_walks(tracks);
  ASSERT_EQ(walks.size(), 2);
  EXPECT_EQ(walks[0].points.back(), (Vec2{9.5, 0}));
  EXPECT_NEAR(walks[0].speed(), 1.25, 1e-9);
  EXPECT_FALSE(walks[0].entered);
  EXPECT_TRUE(walks[1].entered && walks[1].left);
  EXPECT_FALSE(extract_walks(tracks_between(tracks, 0, 6.5))[0].left);
}

TEST(VelocityFields, FollowTheTracksAndElsewhereTheLeastEffort) {
  Scene scene = bend_scene();
  scene.parameters.field.social = 0;
  const LearnedPlace place(scene);
  ASSERT_EQ(place.exits().size(), 1);
  const VelocityField& field = *place.field_to(place.exits()[0].shape);
  for (const double angle : {0.3, 1.0, 1.6, 2.4}) {
    const VelocityField::LocalFlow flow = field.at(5 * Vec2{-std::cos(angle), std::sin(angle)}).value();
    EXPECT_GT(dot(flow.heading, {std::sin(angle), std::cos(angle)}), 0.995) << angle;
    EXPECT_NEAR(flow.walks, 38, 4);  // There are 40 walks, a little to either side.
    EXPECT_NEAR(flow.speed_factor, 1, 0.01);
  }
  const Vec2 untrodden = {-1, -3};
  const Vec2 closest = std::ranges::min(std::get<Polygon>(place.exits()[0].shape).corners, {},
                                        [&](Vec2 corner) { return norm(corner - untrodden); });
  EXPECT_GT(dot(field.at(untrodden).value().heading, unit(closest - untrodden)), 0.99);
  EXPECT_FALSE(field.at({100, 0}));
}

TEST(VelocityFields, TheSocialMaskRaisesTheCostWhereNobodyWalked) {
  Scene scene = bend_scene();
  const auto effort = [&](double social) {
    scene.parameters.field.social = social;
    const LearnedPlace place(scene);
    return place.field_to(place.exits()[0].shape)->effort({-5, 0});
  };
  EXPECT_NEAR(effort(0), 9.5, 0.5);  // The route goes straight across.
  EXPECT_NEAR(effort(20), 14, 1.5);  // The route goes round the inside of the bend.
}

TEST(VelocityFields, LearnWhereEveryoneSlowsDown) {
  Tracks tracks;
  for (size_t person = 0; person < 20; ++person) {  // 0.5 m/s for 5 m, and 1.5 m/s for 15 m.
    add_example(tracks, 1 + 10 * person, 50, [](double t) { return Vec2{t < 0.5 ? 10 * t : 30 * t - 10, 0}; });
  }
  Scene scene = bend_scene();
  scene.examples = std::make_shared<Tracks>(tracks);
  scene.people = {heading_for("ann", {0, 0}, {20, 0}, 1)};
  const std::vector<Vec2> path = first_trajectory(scene, 40);
  EXPECT_NEAR((path[16].x - path[15].x) / 0.4, 0.5, 0.05);
  EXPECT_NEAR((path[36].x - path[35].x) / 0.4, 1.3, 0.05);  // A field speeds nobody up by more than this.
}

TEST(FieldModel, TakesTheBendThatSfmCutsEvenFarFromZero) {
  for (const Vec2 centre : {Vec2{}, Vec2{500000, 4000000}}) {
    Scene scene = bend_scene(centre);
    scene.people = {heading_for("ann", centre + Vec2{-5, 0}, centre + Vec2{5, 0})};
    const std::vector<Vec2> path = first_trajectory(scene, 50);
    for (const Vec2 at : path) ASSERT_NEAR(norm(at - centre), 5, 0.7);
    EXPECT_LT(norm(path.back() - centre - Vec2{5, 0}), 0.6);
    scene.kind = "sfm";
    for (const Vec2 at : first_trajectory(scene, 50)) EXPECT_NEAR(at.y, centre.y, 0.01);
  }
}

TEST(FieldModel, GoesRoundAWallThatTheTracksWentThrough) {
  Scene scene = bend_scene();
  scene.walls = {{{0, 3}, {0, 8}}};
  scene.people = {heading_for("ann", {-5, 0}, {5, 0})};
  EXPECT_LT(norm(first_trajectory(scene, 150).back() - Vec2{5, 0}), 0.6);
}

TEST(FieldModel, NobodyGetsStuckWhereTheTracksEndBesideTheGoal) {
  Tracks tracks;
  for (size_t person = 0; person < 20; ++person) {
    add_example(tracks, 1 + 10 * person, 20, [](double part) { return Vec2{10 * part, 0}; });
  }
  Scene scene = bend_scene();
  scene.examples = std::make_shared<Tracks>(tracks);
  scene.destinations = {{std::nullopt, RandomVec2::fixed({8, 3}), 1}};
  scene.people = {heading_for("ann", {0, 0}, {8, 3})};
  const std::vector<Vec2> path = first_trajectory(scene, 50);
  EXPECT_LT(path[15].y, 1);
  EXPECT_LT(norm(path.back() - Vec2{8, 3}), 0.6);
}

TEST(FieldModel, IsSfmWithoutExamples) {
  Scene scene = busy_room(5);
  const std::vector<Vec2> plain = first_trajectory(scene, 10);
  scene.kind = "field";
  EXPECT_EQ(first_trajectory(scene, 10), plain);
}

TEST(FieldModel, LearnsAPlaceOnceWhoeverIsInIt) {
  Scene scene = bend_scene();
  const auto place = LearnedPlace::cached_for(scene);
  scene.people = {standing("ann", {1, 1})};
  EXPECT_EQ(LearnedPlace::cached_for(scene), place);
  scene.obstacles = {Circle{{0, 0}, 1}};
  EXPECT_NE(LearnedPlace::cached_for(scene), place);
}

TEST(FieldModel, KeepsTheFieldsInUseAndNotAllThatWereEverAskedFor) {
  Scene scene = bend_scene();
  scene.parameters.field.cell = 2;
  const LearnedPlace place(scene);
  const std::weak_ptr<const VelocityField> used = place.field_to(place.exits()[0].shape);
  const std::weak_ptr<const VelocityField> once = place.field_to(Circle{{0, 5}, 0.3});
  EXPECT_FALSE(once.expired());
  for (size_t k = 0; k < kMaxGoalFields; ++k) {
    EXPECT_EQ(place.field_to(Circle{{static_cast<double>(k), 100}, 0.3}), nullptr);
    EXPECT_EQ(place.field_to(place.exits()[0].shape), used.lock());
  }
  EXPECT_TRUE(once.expired());
}

TEST(FieldModel, TheObservedTakeTheExitThatTheirPastPointsTo) {
  Scene scene = bend_scene();
  Tracks tracks = *scene.examples;
  for (size_t person = 0; person < 10; ++person) {
    add_example(tracks, 450 + 10 * person, 20, [](double part) { return Vec2{-4, 8 - 10 * part}; });
  }
  scene.examples = std::make_shared<Tracks>(tracks);
  scene.people = {walking("bends", {-4, 3}, {0.78, 1.04}), walking("down", {-4, 2}, {0, -1.2}),
                  walking("across", {0, 4.5}, {0, -1}), standing("stands", {3, 4})};
  for (Person& person : scene.people) person.observed = true;
  const std::vector<std::vector<double>> probabilities = exit_probabilities(scene, *LearnedPlace::cached_for(scene));
  ASSERT_EQ(probabilities[0].size(), 2);
  EXPECT_GT(probabilities[0][0], 0.95);
  EXPECT_GT(probabilities[1][1], 0.95);
  EXPECT_LT(probabilities[2][0] + probabilities[2][1], 0.5);
  EXPECT_TRUE(probabilities[3].empty());

  scene.people.resize(1);
  scene.parameters.field.habit = 0;
  for (const Vec2 at : first_trajectory(scene, 15)) ASSERT_NEAR(norm(at), 5, 1);
}

TEST(LearnedArrivals, HaveTheRateSpeedAndPlacesOfTheTracks) {
  Scene scene = bend_scene();
  add_learned_arrivals(scene, "walkers", {"exit1"}, {});
  ASSERT_EQ(scene.crowds.size(), 1);
  const Crowd& crowd = scene.crowds[0];
  EXPECT_NEAR(crowd.rate, 40 / (0.4 * 422), 1e-9);
  EXPECT_NEAR(crowd.speed.centre(), 5 * std::numbers::pi / 12, 0.01);
  EXPECT_TRUE(contains(scene.zones[crowd.zone].shape, {-5, 0}));
  EXPECT_EQ(scene.zones[crowd.goals.at(0).zone.value()].name, "exit1_");

  Warnings warnings;
  std::map<std::string, Vec2> last_places;
  make_model(scene, warnings)->replay(0, 0, 1200, [&](double, std::span<const PersonState> people) {
    for (const PersonState& one : people) last_places[one.id] = {one.x, one.y};
    for (const PersonState& one : people) ASSERT_NEAR(std::hypot(one.x, one.y), 5, 1.2);
  });
  EXPECT_LT(norm(last_places.at("walkers_1-1") - Vec2{5, 0}), 1);
}

TEST(LearnedArrivals, GoToTheDestinationThatTheTracksMakeFor) {
  Scene scene = bend_scene();
  scene.destinations = {{std::nullopt, RandomVec2::fixed({9, 3}), 1}, {std::nullopt, RandomVec2::fixed({8, -20}), 1}};
  add_learned_arrivals(scene, "walkers", {}, {});
  ASSERT_EQ(scene.crowds.at(0).goals.size(), 1);
  EXPECT_EQ(scene.crowds[0].goals[0].point.centre(), (Vec2{8, -20}));
}

TEST(HeldOutWindows, LeaveOutSomeoneWhoseEndWasLearned) {
  RecordedSite site = {bend_scene(), {}};
  site.forecast_windows = cut_forecast_windows(*site.place.examples, {});
  // The examples are the first person's last three samples, which their first forecasts do not reach.
  Tracks ending = *site.place.examples;
  ending.frames = {ending.frames.begin() + 29, ending.frames.begin() + 32};
  for (Frame& frame : ending.frames) frame.sightings.resize(1);
  site.place.examples = std::make_shared<Tracks>(ending);
  Warnings warnings;
  drop_learned_windows(site, warnings);
  const ForecastWindow& first = site.forecast_windows.at(0);
  EXPECT_EQ(first.people[first.ground_truths.at(0).person].name, "1");
}

TEST(HeldOutWindows, AreAllThatIsScored) {
  RecordedSite site = {bend_scene(), {}};
  const Tracks all = *site.place.examples;
  site.forecast_windows = cut_forecast_windows(all, {});
  Warnings warnings;
  RecordedSite nothing_held_out = site;
  EXPECT_THROW(drop_learned_windows(nothing_held_out, warnings), Error);

  site.place.examples = std::make_shared<Tracks>(tracks_between(all, 60, 100));
  drop_learned_windows(site, warnings);
  EXPECT_EQ(warnings.size(), 1);
  for (const ForecastWindow& window : site.forecast_windows)
    EXPECT_TRUE(window.time + 4.8 < 60 || window.time > 100) << window.time;
  EXPECT_LT(site.forecast_windows.front().time, 10);
  EXPECT_GT(site.forecast_windows.back().time, 150);
}

}  // namespace
}  // namespace crowdcheck
