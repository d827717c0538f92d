#include "planner/floor.h"

#include <algorithm>

namespace crowdcheck::planner {

void Floor::head_for(const Destination& goal, double body_radius) {
  if (route_ && goal == goal_ && body_radius == body_radius_) return;
  if (!corners_ || body_radius != body_radius_) corners_.emplace(walls_, body_radius, Vec2{1, 0});
  goal_ = goal;
  body_radius_ = body_radius;
  cache_ = {};
  route_ = goal.is_point ? Route(*corners_, goal.point()) : Route(*corners_, goal.region);
}

bool Floor::at_goal(Vec2 point) const {
  return contains(goal_.region, point) && !(goal_.is_point && walls_.separate(point, goal_.point()));
}

std::optional<Floor::Way> Floor::way_from(Vec2 point) {
  // Near a wall, the answer cached for a grid cell may be meant for the other side of the wall.
  const bool clear = walls_.clearance(point) > body_radius_ / 1.5;
  const Aim* aim = clear ? cache_.aim(*route_, true, point) : nullptr;
  if (aim == nullptr) aim = route_->aim(point);
  if (aim == nullptr) return std::nullopt;
  return Way{unit(aim->closest(point) - point), std::max(aim->distance_from(point), 0.0)};
}

bool Floor::fits(Vec2 from, Vec2 point, double radius) const {
  return walls_.clearance(point) >= radius && !walls_.separate(from, point);
}

Vec2 Floor::slide(Vec2 from, Vec2 to, double radius) const {
  if (walls_.separate(from, to)) return from;
  for (int wall_met = 0; wall_met < 3; ++wall_met) {
    const Wall* wall = walls_.closest(to);
    // A body that was observed overlapping a wall is not pushed out, but only kept from going deeper.
    const double depth = wall != nullptr ? std::min(radius, wall->distance(from)) - wall->distance(to) : 0;
    if (depth < 1e-9) return to;
    to += depth * unit(to - wall->closest(to));
  }
  return from;
}

}  // namespace crowdcheck::planner
