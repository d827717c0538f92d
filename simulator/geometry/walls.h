// The walls and obstacles of a scene as straight segments, with an R-tree for finding those near a place.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "simulator/geometry/shape.h"

namespace crowdcheck {

// The points within `radius` of the segment from a to b. A segment of a wall has no radius, and a pillar has a = b.
struct WallSegment {
  Vec2 a;
  Vec2 b;
  double radius = 0;
  Vec2 incoming_direction;   // The direction of the segment that leads into a, or zero if there is none.
  bool has_open_end = true;  // True if no segment continues from b.

  [[nodiscard]] bool is_pillar() const { return a == b; }
  [[nodiscard]] Vec2 closest_point(Vec2 point) const { return closest_on_segment(a, b, point); }
  [[nodiscard]] double distance(Vec2 point) const { return norm(point - closest_point(point)) - radius; }

  // Whether this segment's closest point is also a locally closest point of the whole polyline. Only such segments
  // push, so a wall acts the same however finely it is drawn, and a corner acts once.
  [[nodiscard]] bool faces(Vec2 point) const {
    if (dot(point - a, b - a) <= 0) return dot(point - a, incoming_direction) >= 0;
    return has_open_end || dot(point - b, b - a) < 0;
  }

  // Whether the straight line from p to q passes through this segment. Pillars block nothing.
  [[nodiscard]] bool blocks_line_of_sight(Vec2 p, Vec2 q) const {
    return cross(b - a, p - a) * cross(b - a, q - a) < 0 && cross(q - p, a - p) * cross(q - p, b - p) <= 0;
  }
};

class Walls {
 public:
  // Up to this many segments, visiting them all is quicker than using the index.
  static constexpr size_t kLinearSearchLimit = 32;

  Walls() : Walls({}, {}) {}
  Walls(std::span<const std::vector<Vec2>> lines, std::span<const Shape> obstacles);

  [[nodiscard]] std::span<const WallSegment> all() const { return segments_; }
  [[nodiscard]] const WallSegment& operator[](int index) const { return segments_[static_cast<size_t>(index)]; }

  // Appends the index of at least every segment that intersects the box, in no particular order.
  void append_near(const Box& box, std::vector<int>& out) const;

  // Returns null if there are no walls.
  [[nodiscard]] const WallSegment* closest_segment(Vec2 point) const;

  // The distance to the closest segment. It is negative within a pillar, and infinite if there are no walls.
  [[nodiscard]] double clearance(Vec2 point) const;

  [[nodiscard]] bool inside_obstacle(Vec2 point) const;

  // Whether a body fits there without touching anything.
  [[nodiscard]] bool has_room(Vec2 point, double radius) const {
    return clearance(point) >= radius && !inside_obstacle(point);
  }

  [[nodiscard]] bool is_line_of_sight_blocked(Vec2 p, Vec2 q) const;

  // The sum of the depths by which a body overlaps the segments that face it.
  [[nodiscard]] double total_overlap(const Circle& body) const;

  // Whether test(index) holds for some segment whose bounding box intersects the box.
  template <typename Test>
  [[nodiscard]] bool any_near(const Box& box, Test test) const {
    std::vector<int> near;
    if (segments_.size() > kLinearSearchLimit) append_near(box, near);
    const size_t count = segments_.size() > kLinearSearchLimit ? near.size() : segments_.size();
    for (size_t k = 0; k < count; ++k) {
      const size_t index = near.empty() ? k : static_cast<size_t>(near[k]);
      if (boxes_[index].intersects(box) && test(index)) return true;
    }
    return false;
  }

 private:
  struct SpatialIndex;

  void add_polyline(std::vector<Vec2> line);

  std::vector<WallSegment> segments_;
  std::vector<Box> boxes_;
  std::vector<Shape> obstacles_;
  std::shared_ptr<const SpatialIndex> index_;
};

}  // namespace crowdcheck
