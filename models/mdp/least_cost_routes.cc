#include "models/mdp/least_cost_routes.h"

#include <algorithm>
#include <limits>

namespace crowdcheck {

LeastCostRoutes::LeastCostRoutes(const PreparedSite& site) {
  if (!site.scene().costs) return;
  std::vector<Shape> targets;
  const auto add = [&](const ItineraryLeg& leg) {
    const LegEnd end = {static_cast<uint32_t>(leg.zone.value_or(std::numeric_limits<uint32_t>::max())),
                        static_cast<float>(leg.point.x), static_cast<float>(leg.point.y)};
    if (std::ranges::count(leg_ends_, end) > 0) return;
    leg_ends_.push_back(end);
    targets.push_back(leg.zone ? site.scene().zones[*leg.zone].shape : Circle{leg.point, leg.arrival_radius});
  };
  for (const Role& role : site.roles()) {
    for (const std::shared_ptr<const Itinerary>& itinerary : role.itineraries) {
      if (itinerary) std::ranges::for_each(itinerary->legs, add);
    }
  }
  maps_ = goal_maps(site, std::move(targets));
}

void LeastCostRoutes::steer(MotionState& motion, int slot, Floats& costs) const {
  DriveState& drive = motion.drive(slot);
  for (const size_t lane : EachLane(drive.on_route)) {
    const auto end =
        std::ranges::find(leg_ends_, LegEnd{drive.target_zone[lane], drive.target.x[lane], drive.target.y[lane]});
    if (end == leg_ends_.end()) continue;
    const Vec2 at = motion.crowd[slot].at.get(lane);
    const CostToGo::LocalSlope slope = (*maps_)[static_cast<size_t>(end - leg_ends_.begin())].slope(at);
    // A gap that is too narrow for the grid may still have a shortest route through it.
    if (slope.descent == Vec2{}) continue;
    drive.waypoint.set(lane, at + slope.descent);
    drive.waypoint_span.set(lane, {});
    costs[lane] = static_cast<float>(slope.cost);
  }
}

}  // namespace crowdcheck
