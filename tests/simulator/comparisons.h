// Compares runs of the vector simulation with the reference simulation, and with each other.
#pragma once

#include <gtest/gtest.h>

#include "tests/simulator/simulated_runs.h"
#include "tests/support/reference_simulation.h"
#include "tests/support/scenes.h"

namespace crowdcheck {

// For each person of each lane, the distance between their positions in the two simulations, in ascending order.
inline std::vector<double> drift_from_reference(const Scene& scene, double seconds) {
  SimulatedRuns runs(scene);
  runs.advance_seconds(seconds);
  ReferenceSimulation plain(runs.site());
  std::vector<double> drifts;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    plain.start(1, lane);
    for (int64_t state = last_state_at_or_before(seconds, scene.step); state > 0; --state) plain.advance();
    const std::vector<int> slots = runs.present(lane);
    EXPECT_EQ(slots.size(), plain.people().size());
    for (size_t k = 0; k < std::min(slots.size(), plain.people().size()); ++k) {
      drifts.push_back(norm(runs.at(slots[k], lane) - plain.people()[k].at));
    }
  }
  std::ranges::sort(drifts);
  return drifts;
}

// Everyone's position and velocity in one lane.
inline std::vector<double> lane_state(const SimulatedRuns& runs, size_t lane) {
  std::vector<double> numbers;
  for (const int slot : runs.present(lane)) {
    const Vec2 velocity = runs.velocity(slot, lane);
    numbers.insert(numbers.end(), {runs.at(slot, lane).x, runs.at(slot, lane).y, velocity.x, velocity.y});
  }
  return numbers;
}

// A crowd so large that it uses cell grids, with a wall through its midst and one person far away.
inline Scene large_crowd() {
  Scene scene = busy_room(120);
  scene.walls = {{{11, -1}, {11, 8}}};
  scene.zones = {{"hall", rectangle({0, 0}, {18, 12}), {}}, {"out", rectangle({30, 1}, {32, 5}), {}}};
  scene.people.push_back(standing("far", {-900, 700}));
  scene.crowds.push_back(crowd_of("crossers", 100, 0));
  scene.crowds[1].direction = RandomVec2::fixed({-1, 0.2});
  scene.crowds[1].velocity = {Distribution::normal(0, 0.5), Distribution::normal(0, 0.5)};
  scene.crowds[1].rate = 3;
  scene.crowds[1].until = 0;
  return scene;
}

}  // namespace crowdcheck
