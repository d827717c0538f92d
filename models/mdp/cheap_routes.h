// Finds routes of least cost for the people whose goals the scene declares. Without a cost map the simulator's shortest
// routes are already the cheapest, and this does nothing. It also leaves alone a goal point that is drawn anew in each
// run.
#pragma once

#include <memory>
#include <vector>

#include "models/prediction/goal_maps.h"
#include "simulator/motion.h"

namespace crowdcheck {

class CheapRoutes {
 public:
  explicit CheapRoutes(const Site& site);  // The site must outlive this object.

  // Points one person down the gradient of their cost-to-go, and stores the cost of the ground in `costs`.
  void steer(Motion& motion, int slot, Floats& costs) const;

  [[nodiscard]] bool empty() const { return ends_.empty(); }

 private:
  // The end of a leg of a route, in the form in which the simulator stores it.
  struct End {
    uint32_t zone = 0;
    float x = 0;
    float y = 0;

    friend bool operator==(const End&, const End&) = default;
  };

  std::vector<End> ends_;
  std::shared_ptr<const GoalMaps> maps_;  // There is one for each of `leg_ends_`.
};

}  // namespace crowdcheck
