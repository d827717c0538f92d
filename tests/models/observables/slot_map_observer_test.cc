// Compares a long run in which slots are reused with the same run when everyone who ever arrives has a slot.

#include <gtest/gtest.h>

#include "logic/offline/offline_monitor.h"
#include "models/crowd_model.h"
#include "simulator/simulation.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

constexpr int64_t kComparedStates = 330;     // The slots are laid out afresh three times in this many states.
constexpr int64_t kLongRunLastState = 2000;  // A run must be this long for slots to be reused at all.

Scene passage() {
  Scene scene;
  scene.step = 0.2;
  scene.walls = {{{0, 0}, {7, 0}}, {{0, 4}, {7, 4}}, {{3.5, 0}, {3.5, 1}}};
  scene.zones = {{"west", rectangle({0, 0.4}, {1.5, 3.6}), {}}, {"east", rectangle({5.5, 0.4}, {7, 3.6}), {}}};
  scene.people = {standing("guard", {3.5, 3.6})};
  scene.crowds = {crowd_of("eastward", 2, 0, 1), crowd_of("westward", 0, 1, 0), crowd_of("settlers", 0, 0, 1)};
  scene.crowds[0].rate = scene.crowds[1].rate = 0.8;
  scene.crowds[0].group_sizes = {{1, 0.5}, {3, 0.5}};
  scene.crowds[1].radius = Distribution::uniform(0.18, 0.24);
  scene.crowds[2].rate = 0.05;
  scene.crowds[2].leaves = false;
  return scene;
}

std::vector<std::tuple<uint32_t, float, float, float>> people_of_lane(const Simulation& simulation, size_t lane) {
  std::vector<std::tuple<uint32_t, float, float, float>> people;
  for (const int slot : simulation.crowd().active) {
    const Body& body = simulation.crowd()[slot];
    if (has_lane(body.present, lane)) {
      people.emplace_back(simulation.identity(slot), body.at.x[lane], body.at.y[lane], body.velocity.x[lane]);
    }
  }
  return people;
}

TEST(SlotReuse, ChangesNoRunAndKeepsFewSlots) {
  Warnings warnings;
  const PreparedSite site(passage(), warnings);
  Simulation plain(site);
  Simulation reusing(site);
  reusing.allow_slot_reuse(true);
  for (Simulation* simulation : {&plain, &reusing}) simulation->start(5, 0, first_lanes(3), kLongRunLastState);
  ASSERT_TRUE(reusing.slot_map().in_use());
  EXPECT_EQ(reusing.slot_map().first_members, plain.crowd().first_slots);
  for (int64_t state = 1; state <= kComparedStates; ++state) {
    for (Simulation* simulation : {&plain, &reusing}) {
      simulation->advance(first_lanes(state < 250 ? 3 : 2));
      if (state == 50) simulation->branch(1, 5, 77);
    }
    for (size_t lane = 0; lane < 2; ++lane)
      ASSERT_EQ(people_of_lane(plain, lane), people_of_lane(reusing, lane)) << state;
    ASSERT_LT(reusing.crowd().slots(), plain.crowd().slots() / 4);
  }
}

TEST(SlotReuse, FormulasFollowThePeopleAndNotTheSlots) {
  Warnings warnings;
  const std::unique_ptr<CrowdModel> model = make_model(passage(), warnings);
  const std::array sources = {std::make_shared<const Source>(Source{"test", R"(
      E=? [ average<=65 sum(p in everyone: nearest(p) + x(group(p)) + size(strangers(p))) ];
      E=? [ average<=65 size(westward) + density(east) ];
      E=? [ first<=65 exists p in westward: G[45,46] (arrived(p) & !present(p) & size(group(p)) = 0) ];
      E=? [ first[20,65] exists p in eastward: F<=20 (!present(p) & size(companions(p)) = 2) ])"})};
  std::vector<std::vector<std::optional<double>>> values;
  for (const bool reuses_slots : {false, true}) {
    const std::unique_ptr<Batch> batch = reuses_slots ? model->make_batch() : model->make_crowd_batch();
    const std::vector<logic::Property> properties = logic::parse_properties(sources, model->vocabulary());
    std::vector<logic::OfflineMonitor> traces;
    traces.reserve(properties.size());
    for (const logic::Property& property : properties)
      traces.emplace_back(property.formula, logic::OfflineMonitor::Options{2, 0.2, {}});
    batch->start(5, 0, first_lanes(2), kLongRunLastState);
    for (int64_t state = 0; state <= kComparedStates; ++state) {
      if (state > 0) batch->advance(first_lanes(2));
      for (logic::OfflineMonitor& trace : traces) trace.append(batch->state(), time_of_state(state, 0.2));
    }
    std::vector<std::optional<double>>& own = values.emplace_back();
    for (size_t k = 0; k < traces.size(); ++k) {
      own.push_back(properties[k].measure ? traces[k].measure(properties[k].measure->kind, 1).value : std::nullopt);
      EXPECT_TRUE(std::isfinite(own.back().value_or(NAN))) << k;
    }
  }
  EXPECT_EQ(values[0], values[1]);
}

}  // namespace
}  // namespace crowdcheck
