// Simulates a scene for a test, and reads the people of one lane.
#pragma once

#include <vector>

#include "base/state_time.h"
#include "simulator/simulation.h"

namespace crowdcheck {

class SimulatedRuns {
 public:
  explicit SimulatedRuns(const Scene& scene, uint64_t first_run = 0, LaneMask lanes = kAllLanes,
                         int64_t last_state = 4000)
      : site_(scene, warnings_), simulation_(site_), lanes_(lanes) {
    simulation_.start(1, first_run, lanes, last_state);
  }

  void step() { simulation_.advance(lanes_); }
  void advance_seconds(double seconds) {
    for (int64_t k = last_state_at_or_before(seconds, site_.scene().step); k > 0; --k) step();
  }

  [[nodiscard]] const CrowdState& crowd() const { return simulation_.crowd(); }
  [[nodiscard]] Vec2 at(int slot, size_t lane = 0) const { return crowd()[slot].at.get(lane); }
  [[nodiscard]] Vec2 velocity(int slot, size_t lane = 0) const { return crowd()[slot].velocity.get(lane); }
  [[nodiscard]] bool arrived(int slot, size_t lane = 0) const { return has_lane(crowd()[slot].arrived, lane); }
  [[nodiscard]] std::vector<int> present(size_t lane) const {
    std::vector<int> slots = crowd().active;
    std::erase_if(slots, [&](int slot) { return !has_lane(crowd()[slot].present, lane); });
    return slots;
  }

  [[nodiscard]] const PreparedSite& site() const { return site_; }
  [[nodiscard]] Simulation& simulation() { return simulation_; }
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  Warnings warnings_;
  PreparedSite site_;
  Simulation simulation_;
  LaneMask lanes_;
};

}  // namespace crowdcheck
