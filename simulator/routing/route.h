// The shortest routes to one target from anywhere. Dijkstra's algorithm runs over the visibility graph, from the target
// outward.
#pragma once

#include <optional>
#include <vector>

#include "simulator/routing/visibility_graph.h"

namespace crowdcheck {

// A person heads for the closest point of the segment from a to b. At a corner, a = b.
struct Waypoint {
  Vec2 a;
  Vec2 b;
  // The length of the route from here to the target. At the centre of a round zone it is minus the zone's radius.
  double remaining_metres = 0;

  [[nodiscard]] Vec2 closest_point(Vec2 from) const { return closest_on_segment(a, b, from); }
  [[nodiscard]] double distance_from(Vec2 from) const { return norm(closest_point(from) - from) + remaining_metres; }
};

class Route {
 public:
  // The graph must outlive the route.
  Route(const VisibilityGraph& graph, Vec2 point);
  Route(const VisibilityGraph& graph, const Shape& zone);

  [[nodiscard]] const VisibilityGraph& graph() const { return *graph_; }

  // Returns null if the target cannot be reached from there.
  [[nodiscard]] const Waypoint* next_waypoint(Vec2 from) const;

 private:
  void add_target_edge(Vec2 a, Vec2 b);
  void find_shortest_paths();
  [[nodiscard]] std::optional<size_t> best_walkable_waypoint(Vec2 from, size_t count) const;

  const VisibilityGraph* graph_;
  std::vector<Waypoint> waypoints_;  // The parts of the target, and then the nodes that lead to it.
  std::vector<size_t> successors_;   // The waypoint after each one. A part of the target is followed by itself.
};

}  // namespace crowdcheck
