// The shortest routes to one target from anywhere. Dijkstra's algorithm runs over the visibility graph, from the target
// outward.
#pragma once

#include <optional>
#include <vector>

#include "simulator/corners.h"

namespace crowdcheck {

// A person heads for the closest point of the segment from a to b. At a corner, a = b.
struct Aim {
  Vec2 a;
  Vec2 b;
  double remaining = 0;  // The length of the route from here to the target.

  [[nodiscard]] Vec2 closest(Vec2 from) const { return closest_on_segment(a, b, from); }
  [[nodiscard]] double distance_from(Vec2 from) const { return norm(closest(from) - from) + remaining; }
};

class Route {
 public:
  // The graph must outlive the route.
  Route(const Corners& corners, Vec2 point);
  Route(const Corners& corners, const Shape& zone);

  [[nodiscard]] const Corners& corners() const { return *corners_; }

  // Returns null if the target cannot be reached from there.
  [[nodiscard]] const Aim* aim(Vec2 from) const;

 private:
  void add_outline(Vec2 a, Vec2 b);
  void spread_from_target();
  [[nodiscard]] std::optional<size_t> best_open(Vec2 from, size_t count) const;

  const Corners* corners_;
  std::vector<Aim> aims_;     // The parts of the target, and then the nodes that lead to it.
  std::vector<size_t> next_;  // The waypoint after each one. A part of the target is followed by itself.
};

}  // namespace crowdcheck
