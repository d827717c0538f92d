// Routes of least cost for the people whose goals the scene declares. Without a cost map, the simulator's shortest
// routes are those already, and this does nothing. Nor does it for a point that is drawn anew in each run.
#pragma once

#include <memory>
#include <vector>

#include "models/prediction/goal_maps.h"
#include "simulator/motion.h"

namespace crowdcheck {

class CheapRoutes {
 public:
  explicit CheapRoutes(const Site& site);  // Which must outlive it.

  // Turns the aims of one person down their cost-to-go, and notes the cost of the ground.
  void steer(Motion& motion, int slot, Floats& costs) const;

  [[nodiscard]] bool empty() const { return ends_.empty(); }

 private:
  // Of a leg, as a Drive has it.
  struct End {
    uint32_t zone = 0;
    float x = 0;
    float y = 0;

    friend bool operator==(const End&, const End&) = default;
  };

  std::vector<End> ends_;
  std::shared_ptr<const GoalMaps> maps_;  // For each of them.
};

}  // namespace crowdcheck
