// Computes the cost-to-go of several targets of one place, and caches it from one model to the next.
//
// An evaluation makes a new model for every forecast window, and fast marching takes far longer than simulating one.
#pragma once

#include <memory>
#include <vector>

#include "models/prediction/goals/cost_to_go.h"
#include "simulator/scene/prepared_site.h"

namespace crowdcheck {

using GoalMaps = std::vector<CostToGo>;

// Returns a map for each target, under the site's walls and costs. The targets and the maps are relative to the site's
// origin. The result depends on the arguments alone, not on earlier calls. Any thread may call it.
std::shared_ptr<const GoalMaps> goal_maps(const PreparedSite& site, std::vector<Shape> targets);

}  // namespace crowdcheck
