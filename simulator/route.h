// The shortest way to one target from anywhere: Dijkstra's algorithm over the corner nodes, from the target outward.
#pragma once

#include <optional>
#include <vector>

#include "simulator/corners.h"

namespace crowdcheck {

// Where to head: for the closest point of the segment from a to b. Going round a corner, a = b.
struct Aim {
  Vec2 a;
  Vec2 b;
  double remaining = 0;  // Metres still to walk from there.

  [[nodiscard]] Vec2 closest(Vec2 from) const { return closest_on_segment(a, b, from); }
  [[nodiscard]] double distance_from(Vec2 from) const { return norm(closest(from) - from) + remaining; }
};

class Route {
 public:
  // `corners` must outlive the route.
  Route(const Corners& corners, Vec2 point);
  Route(const Corners& corners, const Shape& zone);

  [[nodiscard]] const Corners& corners() const { return *corners_; }

  // The next thing to head for; null if the target cannot be reached from there.
  [[nodiscard]] const Aim* aim(Vec2 from) const;

 private:
  void add_outline(Vec2 a, Vec2 b);
  void spread_from_target();
  [[nodiscard]] std::optional<size_t> best_open(Vec2 from, size_t count) const;

  const Corners* corners_;
  std::vector<Aim> aims_;     // Parts of the target, then the nodes that lead to it.
  std::vector<size_t> next_;  // For a node, the aim that follows it; a part of the target is followed by itself.
};

}  // namespace crowdcheck
