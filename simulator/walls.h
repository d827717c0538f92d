// The walls and obstacles of a scene as straight segments, with an R-tree for finding those near a place.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "simulator/shape.h"

namespace crowdcheck {

// The points within `radius` of the segment from a to b. A segment of a wall has no radius, and a pillar has a = b.
struct Wall {
  Vec2 a;
  Vec2 b;
  double radius = 0;
  Vec2 before;           // The direction of the segment that leads into a, or zero if there is none.
  bool open_end = true;  // True if no segment continues from b.

  [[nodiscard]] bool is_pillar() const { return a == b; }
  [[nodiscard]] Vec2 closest(Vec2 point) const { return closest_on_segment(a, b, point); }
  [[nodiscard]] double distance(Vec2 point) const { return norm(point - closest(point)) - radius; }

  // Whether this segment's closest point is also a locally closest point of the whole polyline. Only such segments
  // push, so a wall acts the same however finely it is drawn, and a corner acts once.
  [[nodiscard]] bool faces(Vec2 point) const {
    if (dot(point - a, b - a) <= 0) return dot(point - a, before) >= 0;
    return open_end || dot(point - b, b - a) < 0;
  }

  // Whether the straight line from p to q passes through this segment. Pillars block nothing.
  [[nodiscard]] bool separates(Vec2 p, Vec2 q) const {
    return cross(b - a, p - a) * cross(b - a, q - a) < 0 && cross(q - p, a - p) * cross(q - p, b - p) <= 0;
  }
};

class Walls {
 public:
  // Up to this many segments, visiting them all is quicker than using the index.
  static constexpr size_t kFew = 32;

  Walls() : Walls({}, {}) {}
  Walls(std::span<const std::vector<Vec2>> lines, std::span<const Shape> obstacles);

  [[nodiscard]] std::span<const Wall> all() const { return pieces_; }
  [[nodiscard]] const Wall& operator[](int index) const { return pieces_[static_cast<size_t>(index)]; }

  // Appends the index of at least every segment that intersects the box, in no particular order.
  void append_near(const Box& box, std::vector<int>& out) const;

  // Returns null if there are no walls.
  [[nodiscard]] const Wall* closest(Vec2 point) const;

  // The distance to the closest segment. It is negative within a pillar, and infinite if there are no walls.
  [[nodiscard]] double clearance(Vec2 point) const;

  [[nodiscard]] bool inside_obstacle(Vec2 point) const;

  // Whether a body fits there without touching anything.
  [[nodiscard]] bool has_room(Vec2 point, double radius) const {
    return clearance(point) >= radius && !inside_obstacle(point);
  }

  [[nodiscard]] bool separate(Vec2 p, Vec2 q) const;

  // The sum of the depths by which a body overlaps the segments that face it.
  [[nodiscard]] double total_overlap(const Circle& body) const;

  // Whether test(index) holds for some segment whose bounding box intersects the box.
  template <typename Test>
  [[nodiscard]] bool any_near(const Box& box, Test test) const {
    std::vector<int> near;
    if (pieces_.size() > kFew) append_near(box, near);
    const size_t count = pieces_.size() > kFew ? near.size() : pieces_.size();
    for (size_t k = 0; k < count; ++k) {
      const size_t index = near.empty() ? k : static_cast<size_t>(near[k]);
      if (boxes_[index].meets(box) && test(index)) return true;
    }
    return false;
  }

 private:
  struct Index;

  void add_line(std::vector<Vec2> line);

  std::vector<Wall> pieces_;
  std::vector<Box> boxes_;
  std::vector<Shape> obstacles_;
  std::shared_ptr<const Index> index_;
};

}  // namespace crowdcheck
