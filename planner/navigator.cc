#include "planner/navigator.h"

#include <algorithm>

namespace crowdcheck::planner {

void Navigator::set_goal(const Destination& goal, double body_radius) {
  if (route_ && goal == goal_ && body_radius == body_radius_) return;
  if (!visibility_graph_ || body_radius != body_radius_) visibility_graph_.emplace(walls_, body_radius, Vec2{1, 0});
  goal_ = goal;
  body_radius_ = body_radius;
  cache_ = {};
  route_ = goal.is_point ? Route(*visibility_graph_, goal.point()) : Route(*visibility_graph_, goal.region);
}

bool Navigator::at_goal(Vec2 point) const {
  return contains(goal_.region, point) && !(goal_.is_point && walls_.is_line_of_sight_blocked(point, goal_.point()));
}

std::optional<Navigator::RouteAhead> Navigator::route_from(Vec2 point) {
  // Near a wall, the answer cached for a grid cell may be meant for the other side of the wall.
  const bool clear = walls_.clearance(point) > body_radius_ / 1.5;
  const Waypoint* waypoint = clear ? cache_.next_waypoint(*route_, true, point) : nullptr;
  if (waypoint == nullptr) waypoint = route_->next_waypoint(point);
  if (waypoint == nullptr) return std::nullopt;
  return RouteAhead{unit(waypoint->closest_point(point) - point), std::max(waypoint->distance_from(point), 0.0)};
}

bool Navigator::body_fits(Vec2 from, Vec2 point, double radius) const {
  return walls_.clearance(point) >= radius && !walls_.is_line_of_sight_blocked(from, point);
}

Vec2 Navigator::slide_along_walls(Vec2 from, Vec2 to, double radius) const {
  if (walls_.is_line_of_sight_blocked(from, to)) return from;
  for (int wall_met = 0; wall_met < 3; ++wall_met) {
    const WallSegment* wall = walls_.closest_segment(to);
    // A body that was observed overlapping a wall is not pushed out, but only kept from going deeper.
    const double depth = wall != nullptr ? std::min(radius, wall->distance(from)) - wall->distance(to) : 0;
    if (depth < 1e-9) return to;
    to += depth * unit(to - wall->closest_point(to));
  }
  return from;
}

}  // namespace crowdcheck::planner
