// Finds a party's route to its goal, and keeps its members' bodies out of the walls.
#pragma once

#include <optional>

#include "planner/situation.h"
#include "simulator/routing/route_cache.h"

namespace crowdcheck::planner {

class Navigator {
 public:
  // The direction in which the route leaves a point, as a unit vector, and its length from there.
  struct RouteAhead {
    Vec2 heading;
    double metres = 0;
  };

  explicit Navigator(const Scene& environment) : walls_(environment.walls, environment.obstacles) {}
  Navigator(const Navigator&) = delete;
  Navigator& operator=(const Navigator&) = delete;

  [[nodiscard]] const Walls& walls() const { return walls_; }
  [[nodiscard]] bool has_no_walls() const { return walls_.all().empty(); }

  // The route is cached for as long as the goal and the body's radius stay the same.
  void set_goal(const Destination& goal, double body_radius);

  [[nodiscard]] const Shape& goal() const { return goal_.region; }
  [[nodiscard]] bool at_goal(Vec2 point) const;

  // If the goal is a zone, the party has arrived when the user is in it. If it is a point, the party has arrived when
  // its centroid is there, provided that a body fits at the centroid. If the user's own position decided for a point
  // too, members who each run a planner would all make for the same spot.
  [[nodiscard]] bool has_arrived(Vec2 user, Vec2 centroid) const {
    return at_goal(goal_.is_point && body_fits(user, centroid, body_radius_) ? centroid : user);
  }

  // The result is absent if the goal cannot be reached from the point.
  std::optional<RouteAhead> route_from(Vec2 point);

  // A party follows the route from its centroid, so that members who each run a planner agree on it. The user's route
  // is used if no body fits at the centroid, or if the centroid is at the goal.
  std::optional<RouteAhead> party_route(Vec2 user, Vec2 centroid) {
    return route_from(body_fits(user, centroid, body_radius_) && !at_goal(centroid) ? centroid : user);
  }

  // Whether a body fits at `point`, with a line of sight from `from`.
  [[nodiscard]] bool body_fits(Vec2 from, Vec2 point, double radius) const;

  // Where a body ends up when it tries to go from one point to another, and slides along the walls that it meets.
  [[nodiscard]] Vec2 slide_along_walls(Vec2 from, Vec2 to, double radius) const;

 private:
  Walls walls_;
  Destination goal_;
  double body_radius_ = 0;
  std::optional<VisibilityGraph> visibility_graph_;
  std::optional<Route> route_;
  RouteCache cache_;
};

}  // namespace crowdcheck::planner
