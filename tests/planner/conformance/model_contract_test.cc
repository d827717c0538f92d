// Checks that every kind in model_kinds() keeps the contracts of the Model and CrowdModel interfaces.

#include "tests/planner/conformance/conformance.h"

#include <cmath>
#include <map>
#include <thread>

#include "checker/check.h"
#include "simulator/geometry/walls.h"
#include "tests/planner/fixtures.h"

namespace crowdcheck::conformance {
namespace {

Lineage branched(uint64_t run, std::vector<Branch> branches) {
  Lineage lineage = run;
  lineage.branches = std::move(branches);
  return lineage;
}

TEST_P(Conformance, ARunIsTheSameInAnyLaneAmongAnyNeighbours) {
  const RunSnapshots alone = record_in_new_batch(3);
  EXPECT_EQ(first_difference(alone, record_in_new_batch(3, {.lane = 9})), -1);
  EXPECT_EQ(first_difference(alone, record_in_new_batch(3, {.lane = 15, .others = kAllLanes})), -1);
  EXPECT_EQ(first_difference(alone, record_in_new_batch(3, {.lane = 4, .others = 0x0523, .others_until = 13})), -1);
  EXPECT_NE(first_difference(alone, record_in_new_batch(4)), -1);
}

TEST_P(Conformance, ARunIsTheSameAfterAnyEarlierUseOfItsBatch) {
  const std::unique_ptr<CrowdBatch> batch = model_->make_crowd_batch();
  const RunSnapshots first = record_run(*batch, 3);
  const uint64_t steps = batch->agent_steps(0);
  EXPECT_GT(steps, 0);
  record_run(*batch, branched(8, {{5, 77}}), {.others = kAllLanes, .last_state = 23});
  EXPECT_EQ(first_difference(first, record_run(*batch, 3)), -1);
  EXPECT_EQ(batch->agent_steps(0), steps);
}

TEST_P(Conformance, ARunDoesNotDependOnItsLastState) {
  RunSnapshots whole = record_in_new_batch(3);
  EXPECT_EQ(first_difference(whole, record_in_new_batch(3, {.last_state = 10 * kLastState})), -1);
  whole.resize(18);
  EXPECT_EQ(first_difference(whole, record_in_new_batch(3, {.last_state = 17})), -1);
}

TEST_P(Conformance, ARunIsTheSameOnAnyThreadAndInAnotherModelOfTheScene) {
  Warnings warnings;
  const std::unique_ptr<CrowdModel> twin = make_model(scene_, warnings);
  std::array<RunSnapshots, 2> recorded;
  {
    const std::jthread other([&] { recorded[0] = record_run(*twin->make_crowd_batch(), 3); });
    recorded[1] = record_run(*twin->make_crowd_batch(), 3);
  }
  EXPECT_EQ(first_difference(recorded[0], recorded[1]), -1);
  EXPECT_EQ(first_difference(recorded[0], record_in_new_batch(3)), -1);
}

TEST_P(Conformance, ACheckIsTheSameOnAnyNumberOfThreads) {
  const std::vector<logic::Property> properties = parse("E=? [ highest<=1 x(ann) ]");
  checker::Options options;
  options.accuracy.runs = 40;
  options.threads = 1;
  const checker::Summary one = checker::check(*model_, properties, options);
  options.threads = 3;
  const checker::Summary three = checker::check(*model_, properties, options);
  ASSERT_TRUE(one.results[0].estimate());
  EXPECT_EQ(one.results[0].estimate(), three.results[0].estimate());
  EXPECT_EQ(one.agent_steps, three.agent_steps);
}

TEST_P(Conformance, ABranchedRunIsRepeatableAndDivergesOnlyAfterItsBranchPoint) {
  constexpr int64_t kFork = 20;
  const Lineage left = branched(3, {{7, 100}, {kFork, 101}});
  const RunSnapshots snapshots = record_in_new_batch(left);
  EXPECT_EQ(first_difference(snapshots, record_in_new_batch(left, {.lane = 6, .others = kAllLanes})), -1);
  EXPECT_GT(first_difference(snapshots, record_in_new_batch(branched(3, {{7, 100}, {kFork, 102}}))), kFork);
  EXPECT_GT(first_difference(snapshots, record_in_new_batch(3)), 7);
  EXPECT_EQ(first_difference(record_in_new_batch(3), record_in_new_batch(branched(3, {{kFork, 3}}))), -1);
}

TEST_P(Conformance, BranchingOneLaneLeavesItsCopyInAnotherAlone) {
  const std::unique_ptr<CrowdBatch> batch = model_->make_crowd_batch();
  RunNumbers runs(0);
  runs.fill(3);
  const LaneMask lanes = lane_bit(2) | lane_bit(11);
  batch->start(kSeed, runs, lanes, kLastState);
  for (int64_t state = 1; state <= kLastState; ++state) {
    batch->advance(lanes);
    if (state != 10) continue;
    EXPECT_EQ(snapshot_of(batch->crowd(), 2), snapshot_of(batch->crowd(), 11));
    batch->branch(11, kSeed, 100);
  }
  EXPECT_EQ(snapshot_of(batch->crowd(), 2), record_in_new_batch(3).back());
  EXPECT_EQ(snapshot_of(batch->crowd(), 11), record_in_new_batch(branched(3, {{10, 100}})).back());
  EXPECT_NE(snapshot_of(batch->crowd(), 2), snapshot_of(batch->crowd(), 11));
}

TEST_P(Conformance, AReplayShowsTheRunThatWasSampled) {
  for (const Lineage& run : {Lineage(3), branched(3, {{0, 100}, {20, 101}})}) {
    const RunSnapshots sampled = record_in_new_batch(run, {.lane = 5, .others = 0x00F0});
    RunSnapshots shown;
    for (const std::vector<PersonState>& people : replay(run)) {
      const LaneSnapshot& same = sampled.at(shown.size());
      LaneSnapshot& snapshot = shown.emplace_back();
      ASSERT_EQ(people.size(), same.size());
      for (const PersonState& one : people) {
        snapshot.emplace_back(std::get<0>(same[snapshot.size()]), static_cast<float>(one.x), static_cast<float>(one.y),
                              one.vx, one.vy, one.radius, one.arrived);
      }
    }
    EXPECT_EQ(first_difference(sampled, shown), -1);
  }
}

TEST_P(Conformance, StatesAreFiniteAndNobodyCrossesAWall) {
  const Walls walls(scene_.walls, scene_.obstacles);
  for (uint64_t run = 0; run < 4; ++run) {
    std::map<std::string, Vec2> places;
    const std::vector<std::vector<PersonState>> states = replay(run);
    for (const std::vector<PersonState>& people : states) {
      for (const PersonState& one : people) {
        const Vec2 at = {one.x, one.y};
        ASSERT_TRUE(std::isfinite(one.x + one.y + one.vx + one.vy + one.radius + one.pressure)) << one.id;
        ASSERT_GT(walls.clearance(at), 0) << one.id;
        Vec2& before = places.try_emplace(one.id, at).first->second;
        ASSERT_FALSE(walls.is_line_of_sight_blocked(before, at)) << one.id << " in run " << run;
        before = at;
      }
    }
    EXPECT_GT(norm(places["ann"] - Vec2{states[0][0].x, states[0][0].y}), 0) << "in run " << run;
  }
}

TEST_P(Conformance, ThePlannerGivesRepeatableAdviceThatHeedsTheCrowd) {
  planner::Situation situation = planner::lone_user({4.8, 1.2}, {8.5, 4.5});
  situation.people = scene_.people;
  situation.crowds = scene_.crowds;
  const auto advise = [&](const std::string& constraint) {
    const planner::Constraints constraints = {{std::make_shared<Source>(Source{"test", constraint})}, {}};
    planner::PlannerOptions options = planner::fixed_runs(16);
    options.moves.directions = 4;
    return planner::Planner(scene_, constraints, options).decide(situation);
  };
  const planner::Advice advice = advise("G<=1 gap(user) > 0");
  EXPECT_FALSE(advice.no_route);
  EXPECT_GT(advice.best.probability(), 0.5);
  const planner::Advice again = advise("G<=1 gap(user) > 0");
  EXPECT_EQ(advice.best.move.velocity, again.best.move.velocity);
  EXPECT_EQ(advice.best.tally.successes, again.best.tally.successes);
  // The other people are in the planner's futures, and they move: cy sets out from x = 7 toward the door.
  EXPECT_GT(advise("F<=1.5 x(cy) < 6.6").best.probability(), 0.5);
  EXPECT_EQ(advise("G<=1 nearest(user) > 20").best.probability(), 0);
}

std::string conformance_name(const testing::TestParamInfo<Conformance::ParamType>& info) {
  std::string name = std::get<0>(info.param) + "_" + std::get<1>(info.param);
  std::ranges::replace(name, '-', '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(EveryKind, Conformance,
                         testing::Combine(testing::ValuesIn(model_kinds()),
                                          testing::Values("declared", "crowds", "observed")),
                         conformance_name);

}  // namespace
}  // namespace crowdcheck::conformance
