// Circles and polygons, which zones and obstacles are made of, and axis-aligned bounding boxes. Lengths are in metres.
#pragma once

#include <algorithm>
#include <variant>
#include <vector>

#include "base/vec2.h"

namespace crowdcheck {

struct Circle {
  Vec2 centre;
  double radius = 0;

  friend bool operator==(const Circle&, const Circle&) = default;
};

// The corners go round the outline in either direction, and the first is not repeated at the end.
struct Polygon {
  std::vector<Vec2> corners;

  friend bool operator==(const Polygon&, const Polygon&) = default;
};

using Shape = std::variant<Circle, Polygon>;

struct Box {
  Vec2 low;
  Vec2 high;

  static Box around(Vec2 a, Vec2 b) {
    Box box = {a, a};
    box.extend_to(b);
    return box;
  }
  void extend_to(Vec2 point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  [[nodiscard]] Box expanded(double by) const { return {low - Vec2{by, by}, high + Vec2{by, by}}; }
  [[nodiscard]] bool intersects(const Box& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y && other.low.y <= high.y;
  }
};

Polygon rectangle(Vec2 low, Vec2 high);

// Whether the polygon has an area and an outline that does not touch itself.
bool is_simple(const Polygon& polygon);

double area(const Shape& shape);
Box bounds(const Shape& shape);

// The outline counts as inside.
bool contains(const Shape& shape, Vec2 point);

inline Vec2 closest_on_segment(Vec2 a, Vec2 b, Vec2 point) {
  const Vec2 along = b - a;
  const double square = dot(along, along);
  return square > 0 ? a + std::clamp(dot(point - a, along) / square, 0.0, 1.0) * along : a;
}

// The shortest distance between two shapes, which is zero if they overlap.
double distance(const Shape& a, const Shape& b);

Shape translated(Shape shape, Vec2 by);

}  // namespace crowdcheck
