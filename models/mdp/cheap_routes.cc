#include "models/mdp/cheap_routes.h"

#include <algorithm>
#include <limits>

namespace crowdcheck {

CheapRoutes::CheapRoutes(const Site& site) {
  if (!site.scene().costs) return;
  std::vector<Shape> targets;
  const auto add = [&](const Leg& leg) {
    const End end = {static_cast<uint32_t>(leg.zone.value_or(std::numeric_limits<uint32_t>::max())),
                     static_cast<float>(leg.point.x), static_cast<float>(leg.point.y)};
    if (std::ranges::count(ends_, end) > 0) return;
    ends_.push_back(end);
    targets.push_back(leg.zone ? site.scene().zones[*leg.zone].shape : Circle{leg.point, leg.reach});
  };
  for (const Role& role : site.roles()) {
    for (const std::shared_ptr<const Itinerary>& itinerary : role.itineraries) {
      if (itinerary) std::ranges::for_each(itinerary->legs, add);
    }
  }
  maps_ = goal_maps(site, std::move(targets));
}

void CheapRoutes::steer(Motion& motion, int slot, Floats& costs) const {
  Drive& drive = motion.drive(slot);
  for (const size_t lane : EachLane(drive.seeking)) {
    const auto end = std::ranges::find(ends_, End{drive.target_zone[lane], drive.target.x[lane], drive.target.y[lane]});
    if (end == ends_.end()) continue;
    const Vec2 at = motion.crowd[slot].at.get(lane);
    const CostToGo::Slope slope = (*maps_)[static_cast<size_t>(end - ends_.begin())].slope(at);
    // A gap that is too narrow for the grid may still have a shortest route through it.
    if (slope.descent == Vec2{}) continue;
    drive.aim.set(lane, at + slope.descent);
    drive.aim_span.set(lane, {});
    costs[lane] = static_cast<float>(slope.cost);
  }
}

}  // namespace crowdcheck
