// The fixture of the conformance suite, which every kind of model must pass: its scenes, and runs recorded in a form
// that can be compared.
#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <tuple>

#include "logic/property.h"
#include "models/crowd_model.h"
#include "models/recordings/tracks.h"
#include "tests/support/scenes.h"

namespace crowdcheck::conformance {

inline constexpr uint64_t kSeed = 11;
inline constexpr int64_t kLastState = 40;

// Queries that use the observables which come from sensors, and so depend on a run's history.
inline constexpr std::string_view kSensedMeasures =
    "E=? [ average<=4 coverage ]; E=? [ average<=4 people_coverage ]; E=? [ average<=4 count(p in everyone: seen(p)) ];"
    "E=? [ average[3,4] anomaly(ann) + 1 ]; E=? [ average<=4 count(p in couple: dist(owner(bag), bag) >= 0) + 1 ]";

// Someone who has been observed walking at a steady velocity.
inline Person observed_walker(std::string name, Vec2 at, Vec2 velocity) {
  Person person = walking(std::move(name), at, velocity);
  person.observed = true;
  person.speed = Distribution::fixed(norm(velocity));
  person.paces.assign(4, velocity);
  return person;
}

// Tracks from the hall through the door, for the kinds of model that learn from examples.
inline std::shared_ptr<const Tracks> tracks_through_door() {
  auto tracks = std::make_shared<Tracks>();
  tracks->interval = 0.4;
  for (int frame = 0; frame < 70; ++frame) tracks->frames.push_back({0.4 * frame, {}});
  for (size_t person = 0; person < 3; ++person) {
    tracks->people.push_back({std::to_string(person), "", "", {}, {}});
    for (size_t k = 0; k < 19; ++k) {
      const double x = 0.5 + 0.5 * static_cast<double>(k);
      const Vec2 at = {x, 3 + (static_cast<double>(person) - 1) * 0.4 * std::max(5 - x, 0.0)};
      tracks->frames[1 + 22 * person + k].sightings.push_back({static_cast<int>(person), at, {}, 0, false});
    }
  }
  return tracks;
}

// A room with a door and a pillar. Every scene has ann and bob, who are the group `couple`, and cy, who is alone.
inline Scene scene_named(const std::string& name) {
  Scene scene;
  scene.step = 0.1;
  scene.walls = {{{6, 3.7}, {6, 6}, {0, 6}, {0, 0}, {6, 0}, {6, 2.3}}};
  scene.obstacles = {Circle{{3.5, 4.4}, 0.3}};
  scene.zones = {{"hall", rectangle({0.5, 0.5}, {3, 5.5}), {}}, {"out", rectangle({7.5, 1}, {10, 5}), {}}};
  scene.people = {heading_for("ann", {3.6, 2.6}, {9, 2}), heading_for("bob", {3.6, 3.3}, {9, 2.7}),
                  heading_for("cy", {7, 3}, {5, 2.5})};
  if (name == "declared") {
    scene.people.push_back(standing("di", {1, 1}));
    scene.people.push_back(walking("ed", {1.3, 1.1}, {0.3, -1}));  // He walks into di, and then into the wall.
    scene.people.push_back(heading_for("flo", {8, 5}, {9, 5}));
    scene.people.back().leaves = true;
  } else if (name == "crowds") {
    scene.crowds = {crowd_of("leavers", 4, 0, 1), crowd_of("comers", 0, 1, 0)};
    scene.crowds[0].group_sizes = {{1, 0.5}, {2, 0.5}};
    scene.crowds[0].radius = Distribution::uniform(0.18, 0.24);
    scene.crowds[1].rate = 1;
    scene.examples = tracks_through_door();
  } else {
    scene.people = {observed_walker("ann", {2, 2}, {1.1, 0.3}), observed_walker("bob", {2, 2.7}, {1.1, 0.2}),
                    observed_walker("cy", {7, 3}, {-1.2, 0}), observed_walker("di", {1, 5}, {}),
                    observed_walker("ed", {4, 1}, {0.2, -1})};
    scene.destinations = {{1, {}, 2}, {std::nullopt, RandomVec2::fixed({1, 3}), 1}};
    scene.examples = tracks_through_door();
    scene.parameters.noise.stop = scene.parameters.noise.set_off = 0.1;
    scene.parameters.history.seconds = 2;
  }
  scene.people[0].group = scene.people[1].group = "couple";
  return scene;
}

// The role, position, velocity, radius and arrival of each person present. Slots are left out, since they may depend on
// the runs in the other lanes.
using LaneSnapshot = std::vector<std::tuple<int, float, float, float, float, float, bool>>;
using RunSnapshots = std::vector<LaneSnapshot>;

inline LaneSnapshot snapshot_of(const CrowdState& crowd, size_t lane) {
  LaneSnapshot people;
  for (const int slot : crowd.active) {
    const Body& body = crowd[slot];
    if (!has_lane(body.present, lane)) continue;
    people.emplace_back(body.role, body.at.x[lane], body.at.y[lane], body.velocity.x[lane], body.velocity.y[lane],
                        body.radius[lane], has_lane(body.arrived, lane));
  }
  return people;
}

// The lane in which a run is simulated, the other lanes that run beside it and until which state, and the last state
// that the batch is started for.
struct LanePlacement {
  size_t lane = 0;
  LaneMask others = 0;
  int64_t others_until = kLastState;
  int64_t last_state = kLastState;
};

inline RunSnapshots record_run(CrowdBatch& batch, const Lineage& run, const LanePlacement& placement = {}) {
  RunNumbers runs(500);
  runs[placement.lane] = run.run;
  batch.start(kSeed, runs, placement.others | lane_bit(placement.lane), placement.last_state);
  RunSnapshots snapshots;
  for (int64_t state = 0; state <= std::min(placement.last_state, kLastState); ++state) {
    if (state > 0)
      batch.advance(state <= placement.others_until ? placement.others | lane_bit(placement.lane)
                                                    : lane_bit(placement.lane));
    snapshots.push_back(snapshot_of(batch.crowd(), placement.lane));
    for (const Branch& branch : run.branches) {
      if (branch.state == state) batch.branch(placement.lane, kSeed, branch.run);
    }
  }
  return snapshots;
}

// The first state at which two recorded runs differ, or -1 if they are the same.
inline std::ptrdiff_t first_difference(const RunSnapshots& a, const RunSnapshots& b) {
  const auto [in_a, in_b] = std::ranges::mismatch(a, b);
  return in_a == a.end() && in_b == b.end() ? -1 : in_a - a.begin();
}

// The test parameters are a kind of model and the name of a scene.
class Conformance : public testing::TestWithParam<std::tuple<std::string, std::string>> {
 protected:
  void SetUp() override {
    scene_ = scene_named(std::get<1>(GetParam()));
    scene_.kind = std::get<0>(GetParam());
    Warnings warnings;
    model_ = make_model(scene_, warnings);
  }

  [[nodiscard]] RunSnapshots record_in_new_batch(const Lineage& run, const LanePlacement& placement = {}) const {
    return record_run(*model_->make_crowd_batch(), run, placement);
  }

  [[nodiscard]] std::vector<std::vector<PersonState>> replay(const Lineage& run) const {
    std::vector<std::vector<PersonState>> states;
    model_->replay(kSeed, run, kLastState, [&](double time, std::span<const PersonState> people) {
      EXPECT_NEAR(time, static_cast<double>(states.size()) * scene_.step, 1e-9);
      states.emplace_back(people.begin(), people.end());
    });
    return states;
  }

  [[nodiscard]] std::vector<logic::Property> parse(const std::string& text) const {
    const std::vector<std::shared_ptr<const Source>> sources = {std::make_shared<Source>(Source{"test", text})};
    return logic::parse_properties(sources, model_->vocabulary());
  }

  Scene scene_;
  std::unique_ptr<CrowdModel> model_;
};

}  // namespace crowdcheck::conformance
