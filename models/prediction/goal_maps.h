// The cost-to-go of several targets of one place, kept from one model to the next.
//
// A forecast makes a new model for every moment, and marching a grid takes far longer than simulating a moment.
#pragma once

#include <memory>
#include <vector>

#include "models/prediction/cost_to_go.h"
#include "simulator/site.h"

namespace crowdcheck {

using GoalMaps = std::vector<CostToGo>;

// One for each target, under the site's walls and costs, and relative to its origin as the targets are. They depend on
// the arguments alone, not on what was asked before. Any thread may call it.
std::shared_ptr<const GoalMaps> goal_maps(const Site& site, std::vector<Shape> targets);

}  // namespace crowdcheck
