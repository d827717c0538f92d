#include <gmock/gmock.h>

#include <numbers>

#include "tests/planner/fixtures.h"

namespace crowdcheck::planner {
namespace {

bool ends_at(const std::vector<Vec2>& path, Vec2 goal) { return norm(path.back() - goal) < 0.6; }

TEST(Planner, WalksStraightOnAnEmptyFloor) {
  Planner planner(open_floor(), planning_constraints(), {});
  const Advice advice = planner.decide(lone_user({0, 0}, {3, 4}));
  EXPECT_LT(norm(advice.best.user_velocity - 1.2 * Vec2{0.6, 0.8}), 1e-9);
  EXPECT_EQ(advice.best.probability(), 1);
  EXPECT_GE(advice.best.interval.low, 0.95);
}

TEST(Planner, StepsAsideForSomeoneHeadOnUnderEveryKindOfModel) {
  for (const char* kind : {"sfm", "groups", "constant-velocity"}) {
    Scene place;
    place.kind = kind;
    Planner planner(place, planning_constraints(), fixed_runs());
    Situation situation = lone_user({0, 0}, {8, 0});
    situation.people = {walking("a", {6, 0}, {-1.2, 0}), walking("b", {6, 0.7}, {-1.2, 0})};
    situation.people[0].group = situation.people[1].group = "pair";
    const std::vector<Vec2> path = follow_advice(planner, situation, 12);
    for (size_t k = 0; k < path.size(); ++k) {
      for (const double y : {0.0, 0.7})
        ASSERT_GT(norm(path[k] - Vec2{6 - 0.12 * static_cast<double>(k + 1), y}), 0.4) << kind;
    }
    EXPECT_TRUE(ends_at(path, {8, 0})) << kind;
  }
}

TEST(Planner, GoesRoundAKeepOutZone) {
  Scene place = open_floor();
  place.zones = {{"wet", rectangle({3, -0.8}, {5, 0.8}), {}}};
  const auto gets_wet = [&](const std::string& rule) {
    Planner planner(place, planning_constraints(rule), fixed_runs());
    Situation situation = lone_user({0, 0}, {9, 0});
    const std::vector<Vec2> path = follow_advice(planner, situation, 15);
    EXPECT_TRUE(ends_at(path, {9, 0}));
    return std::ranges::any_of(path, [&](Vec2 at) { return contains(place.zones[0].shape, at); });
  };
  EXPECT_TRUE(gets_wet(""));
  EXPECT_FALSE(gets_wet("G<=2.4 !inside(user, wet)"));
}

TEST(Planner, PassesOnTheSideThatARuleNames) {
  for (const double side : {-1.0, 1.0}) {
    Planner planner(open_floor(), planning_constraints(side < 0 ? "G<=2.4 y(user) < 0.2" : "G<=2.4 y(user) > -0.2"),
                    fixed_runs());
    Situation situation = lone_user({0, 0}, {10, 0});
    // The other is a little to that side, so the rule and not the geometry decides.
    situation.people = {walking("other", {5, 0.1 * side}, {-1, 0})};
    EXPECT_GT(side * follow_advice(planner, situation, 2.4).back().y, 0.5);
  }
}

TEST(Planner, ATighterCohesionLimitMakesThePartyCloseUpFirst) {
  Situation situation = lone_user({1.5, 0}, {20, 0});
  situation.party.push_back({"friend", {0, 0}, {}, 0.2, {}, {}});
  PlannerOptions options = fixed_runs();
  options.rank_all = true;
  const Advice loose = Planner(open_floor(), planning_constraints(), options).decide(situation);
  const Advice tight =
      Planner(open_floor(), planning_constraints("G[2,2.4] spread(party) < 0.55"), options).decide(situation);
  EXPECT_EQ(loose.best.move.hold_seconds, 0);
  EXPECT_EQ(tight.best.probability(), 1);
  EXPECT_LT(tight.best.user_velocity.x, loose.best.user_velocity.x - 0.1);
}

TEST(Planner, BringsAUserInFromTheFringeAndNotIntoTheCentre) {
  Planner planner(open_floor(), planning_constraints(), fixed_runs());
  const auto sideways = [&](double apart) {
    Situation situation = lone_user({0, apart}, {100, apart / 2});
    situation.party.push_back({"friend", {0, 0}, {}, 0.2, {}, {}});
    return planner.decide(situation).best.user_velocity.y;
  };
  EXPECT_LT(sideways(1.6), -0.15);
  EXPECT_NEAR(sideways(0.75), 0, 1e-9);
  EXPECT_GT(sideways(0.42), 0.02);
}

TEST(Planner, LeavesAUShapedTrap) {
  Scene place = open_floor();
  place.walls = {{{2, -2}, {5, -2}, {5, 2}, {2, 2}}};
  Planner planner(place, planning_constraints(), fixed_runs(16));
  Situation situation = lone_user({4, 0}, {9, 0});
  const std::vector<Vec2> path = follow_advice(planner, situation, 20);
  EXPECT_TRUE(ends_at(path, {9, 0}));
  for (const Vec2 at : path) ASSERT_GT(Walls(place.walls, {}).clearance(at), 0.19);
}

TEST(Planner, StopsWhenBoxedIn) {
  Situation situation = lone_user({0, 0}, {9, 0});
  for (int k = 0; k < 10; ++k) {
    const double angle = 2 * std::numbers::pi * k / 10;
    situation.people.push_back(standing(std::to_string(k), 0.75 * Vec2{std::cos(angle), std::sin(angle)}));
  }
  const Advice among_people = Planner(open_floor(), planning_constraints(), fixed_runs(64)).decide(situation);
  EXPECT_TRUE(among_people.best.move.stops());

  Scene cell = open_floor();
  cell.walls = {{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {-1, -1}}};
  const Advice among_walls = Planner(cell, planning_constraints(), fixed_runs()).decide(lone_user({0, 0}, {9, 0}));
  EXPECT_TRUE(among_walls.no_route && among_walls.best.move.stops());
}

TEST(Planner, TakesTheMostRobustMoveWhenAllAreBad) {
  const Constraints impossible = {{std::make_shared<Source>(Source{"rule", "F<=1 y(user) > 5"})}, {}};
  const Advice advice = Planner(open_floor(), impossible, fixed_runs()).decide(lone_user({0, 0}, {9, 0}));
  EXPECT_TRUE(advice.chosen_by_robustness);
  EXPECT_GT(advice.best.user_velocity.y, 1.15);
  EXPECT_EQ(advice.best.probability(), 0);
}

// Every move has the same probability, so the winner's own runs would overstate it.
TEST(Planner, ReportsAnIntervalThatCoversTheTruth) {
  Situation situation = lone_user({0, 0}, {9, 0});
  situation.people = {standing("far", {0, 50})};
  situation.people[0].at.x = Distribution::uniform(0, 1);
  Planner planner(open_floor(), {{std::make_shared<Source>(Source{"rule", "x(far) < 0.6"})}, {}}, {});
  int covered = 0;
  for (uint64_t turn = 0; turn < 40; ++turn) {
    const RatedMove best = planner.decide(situation, turn, {}).best;
    covered += static_cast<int>(best.interval.contains(0.6));
    EXPECT_LE(best.interval.high - best.interval.low, 0.1);
  }
  EXPECT_GE(covered, 37);
}

TEST(Planner, AllowsForAUserWhoFollowsLateOrInPart) {
  Situation situation = lone_user({0, 0}, {9, 0});
  situation.party[0].velocity = {1.2, 0};
  situation.people = {walking("other", {2.6, 0}, {-1.2, 0})};
  const auto probability = [&](double delay, double compliance) {
    PlannerOptions options = fixed_runs(64);
    options.response.delay_seconds = delay;
    options.response.compliance = compliance;
    return Planner(open_floor(), planning_constraints(), options).decide(situation).best.probability();
  };
  EXPECT_GT(probability(0, 1), 0.8);
  EXPECT_LT(probability(0.8, 1), 0.3);
  EXPECT_LT(probability(0, 0.15), 0.3);
}

TEST(Planner, GivesTheSameAdviceFarFromZero) {
  const auto advice_at = [](Vec2 shift) {
    Situation situation = lone_user(shift, shift + Vec2{9, 1});
    situation.people = {walking("other", shift + Vec2{4, 0.3}, {-1, 0})};
    return Planner(open_floor(), planning_constraints(), fixed_runs()).decide(situation).best.user_velocity;
  };
  EXPECT_LT(norm(advice_at({}) - advice_at({500000, 5400000})), 1e-6);
}

// Both texts are overwritten once the planner is built, so a decision that parsed either of them would throw.
TEST(Planner, ParsesItsConstraintsAndTheirImportsOnlyWhenItIsBuilt) {
  const auto rule = std::make_shared<Source>(Source{"rule", "import \"limits\"; x(far) < limit"});
  auto limits = std::make_shared<Source>(Source{"limits", "const limit = 1"});
  int imports = 0;
  Constraints constraints = {{rule}, {}};
  constraints.parsing.constants["limit"] = 5;
  constraints.parsing.import = [&](const std::string&, const Source&) {
    ++imports;
    return limits;
  };
  Planner planner(open_floor(), constraints, fixed_runs());
  EXPECT_EQ(imports, 1);
  std::ranges::fill(rule->text, '?');
  std::ranges::fill(limits->text, '?');

  // `far` is a different one of the people in each decision, so the names have to be bound again.
  Situation situation = lone_user({0, 0}, {9, 0});
  situation.people = {standing("far", {3, 50}), standing("other", {7, 50})};
  EXPECT_EQ(planner.decide(situation).best.probability(), 1);
  std::swap(situation.people[0].name, situation.people[1].name);
  EXPECT_EQ(planner.decide(situation).best.probability(), 0);
  EXPECT_EQ(imports, 1);
}

TEST(Planner, ReportsASyntaxErrorInItsConstraintsAtEachDecision) {
  Planner planner(open_floor(), {{std::make_shared<Source>(Source{"rule", "x(user) <"})}, {}}, fixed_runs());
  for (int decision = 0; decision < 2; ++decision) {
    EXPECT_THAT(
        [&] {
          planner.decide(lone_user({0, 0}, {9, 0}));
        },
        testing::ThrowsMessage<Error>(testing::HasSubstr("rule:1:10: expected a formula or a number")));
  }
}

}  // namespace
}  // namespace crowdcheck::planner
