// Tests of the planner on a stream of views, and of closed-loop trials.

#include <gmock/gmock.h>

#include "planner/trial/trial.h"
#include "tests/planner/fixtures.h"

namespace crowdcheck::planner {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

View view_at(double time, Vec2 at, std::vector<Detection> people) {
  View view;
  view.time = time;
  view.position = at;
  view.goal = Destination::at({16, 0});
  view.people = std::move(people);
  return view;
}

TEST(OnlinePlanner, TwoMembersWhoEachRunAPlannerStayTogether) {
  Scene place = open_floor();
  place.obstacles = {Circle{{5, 0}, 0.4}};
  std::array<Vec2, 2> at = {{{0, 0.4}, {0, -0.4}}};
  std::array<Vec2, 2> velocity = {};
  PlannerOptions other_seed = fixed_runs();
  other_seed.seed = 7;
  std::array<OnlinePlanner, 2> online_planners = {OnlinePlanner(place, planning_constraints(), fixed_runs()),
                                                  OnlinePlanner(place, planning_constraints(), other_seed)};
  for (int frame = 0; frame < 50; ++frame) {
    const double time = 0.4 * frame;
    std::array<Vec2, 2> advised_velocities;
    for (size_t k = 0; k < 2; ++k) {
      View view = view_at(time, at[k], {{at[1 - k], {}, 0, "friend"}, {{20 - 1.1 * time, 0.1}}, {{8, 7 - time}}});
      view.companions = {"friend"};
      advised_velocities[k] = online_planners[k].advise(view).advice.best.user_velocity;
    }
    for (int tick = 0; tick < 8; ++tick) {
      velocity[tick % 2] += 0.28 * (advised_velocities[tick % 2] - velocity[tick % 2]);
      at[tick % 2] += 0.1 * velocity[tick % 2];
    }
    ASSERT_LT(norm(at[0] - at[1]), 2) << time;
    ASSERT_GT(norm(at[0] - at[1]), 0.3) << time;
  }
  EXPECT_LT(norm((at[0] + at[1]) / 2 - Vec2{16, 0}), 1);
}

TEST(OnlinePlanner, InfersThePartyAndRemembersSomeoneWhoIsMissedForAMoment) {
  OnlinePlanner online_planner(open_floor(), planning_constraints(), fixed_runs());
  OnlineAdvice reply;
  for (int frame = 0; frame <= 8; ++frame) {
    const double x = 0.48 * frame;
    std::vector<Detection> people = {{{x, 0.7}, {}, 0, "ann"}};
    if (frame < 8) people.push_back({{11 - x, 0}});
    reply = online_planner.advise(view_at(0.4 * frame, {x, 0}, people));
  }
  EXPECT_THAT(reply.party, ElementsAre("ann"));
  EXPECT_GT(std::abs(reply.advice.best.move.turn_radians), 0.1);
}

TEST(OnlinePlanner, DoesNotTakeAStrangerForACompanionAtFirstSight) {
  View view = view_at(0, {0, 0}, {{{1.1, 0}}});
  view.velocity = {1.2, 0};
  const OnlineAdvice reply = OnlinePlanner(open_floor(), planning_constraints(), fixed_runs()).advise(view);
  EXPECT_TRUE(reply.party.empty());
  EXPECT_NE(reply.advice.best.move.hold_seconds, 0);
}

TEST(OnlinePlanner, ABadViewChangesNothing) {
  const auto answer = [](bool disturbed) {
    OnlinePlanner online_planner(open_floor(), planning_constraints(), fixed_runs());
    online_planner.advise(view_at(10, {0, 0}, {{{4, 0}}}));
    if (disturbed) {
      EXPECT_THROW(online_planner.advise(view_at(9.7, {0, 0}, {})), Error);
      EXPECT_THROW(online_planner.advise(view_at(10.2, {0, 0}, {{{1, 1}, {}, 0, "a"}, {{2, 2}, {}, 0, "a"}})), Error);
    }
    const RatedMove best = online_planner.advise(view_at(10.4, {0.4, 0}, {{{3.5, 0}}})).advice.best;
    return std::tuple(best.user_velocity.x, best.user_velocity.y, best.tally.successes);
  };
  EXPECT_EQ(answer(true), answer(false));
}

TEST(OnlinePlanner, StartsAfreshWhenTheClockIsSetBack) {
  OnlinePlanner online_planner(open_floor(), planning_constraints(), fixed_runs());
  online_planner.advise(view_at(100, {0, 0}, {{{1, 0}}}));
  const Advice advice = online_planner.advise(view_at(3, {0, 0}, {})).advice;
  EXPECT_THAT(advice.warnings, ElementsAre(HasSubstr("backwards")));
  EXPECT_EQ(advice.best.move.turn_radians, 0);
}

TEST(Trial, APartyFilesThroughADoorThatOneOfThemFits) {
  for (const double start : {0.0, 3.0}) {
    Scene scene = noiseless_scene({});
    for (const double y : {0.0, 0.7, -0.7}) {
      scene.people.push_back(heading_for(std::to_string(scene.people.size()), {0, start + y}, {10, 0}));
      scene.people.back().group = "party";
    }
    scene.walls = {{{5, 0.45}, {5, 20}}, {{5, -0.45}, {5, -20}}};
    scene.kind = "constant-velocity";
    Warnings warnings;
    TrialOptions trial;
    trial.walks = 1;
    const PlannerOptions options = fixed_runs(16);
    const PolicyScore score =
        run_trial(scene, simulated_episodes(scene, "0", {}, options, warnings), planning_constraints(), options, trial)
            .scores[0];
    EXPECT_EQ(score.arrived, 1) << start;
    EXPECT_EQ(score.separated, 0) << start;
    EXPECT_LT(score.time_ratio, 1.5) << start;
  }
}

// Three people walk toward the user along the user's route, one behind the other.
TEST(Trial, ThePlannerAvoidsTheContactThatWalkingStraightHas) {
  Scene scene = noiseless_scene({heading_for("me", {0, 0}, {9, 0})});
  for (int k = 0; k < 3; ++k) scene.people.push_back(walking(std::to_string(k), {6 + 2.0 * k, 0.05}, {-1, 0}));
  Warnings warnings;
  TrialOptions trial;
  trial.walks = 2;
  const TrialSummary summary = run_trial(open_floor(), simulated_episodes(scene, "me", {}, fixed_runs(), warnings),
                                         planning_constraints(), fixed_runs(), trial);
  const PolicyScore& planned = summary.scores[static_cast<size_t>(TrialPolicy::kPlanner)];
  const PolicyScore& straight = summary.scores[static_cast<size_t>(TrialPolicy::kStraight)];
  EXPECT_EQ(planned.with_contact, 0);
  EXPECT_EQ(planned.arrived, 2);
  EXPECT_EQ(straight.with_contact, 2);
  // It starts at rest with a lag of 0.3 s, and arrives 0.3 m early.
  EXPECT_NEAR(straight.time_ratio, (8.7 / 1.2 + 0.3) / 7.5, 0.01);
}

}  // namespace
}  // namespace crowdcheck::planner
