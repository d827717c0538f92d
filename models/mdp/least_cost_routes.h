// Finds routes of least cost for the people whose goals the scene declares. Without a cost map the simulator's shortest
// routes are already the cheapest, and this does nothing. It also leaves alone a goal point that is drawn anew in each
// run.
#pragma once

#include <memory>
#include <vector>

#include "models/prediction/goals/goal_maps.h"
#include "simulator/motion_state.h"

namespace crowdcheck {

class LeastCostRoutes {
 public:
  explicit LeastCostRoutes(const PreparedSite& site);  // The site must outlive this object.

  // Points one person down the gradient of their cost-to-go, and stores the cost of the ground in `costs`.
  void steer(MotionState& motion, int slot, Floats& costs) const;

  [[nodiscard]] bool empty() const { return leg_ends_.empty(); }

 private:
  // The end of a leg of a route, in the form in which the simulator stores it.
  struct LegEnd {
    uint32_t zone = 0;
    float x = 0;
    float y = 0;

    friend bool operator==(const LegEnd&, const LegEnd&) = default;
  };

  std::vector<LegEnd> leg_ends_;
  std::shared_ptr<const GoalMaps> maps_;  // There is one for each of `leg_ends_`.
};

}  // namespace crowdcheck
