// The regions that zones and obstacles are made of.
#pragma once

#include <variant>
#include <vector>

#include "base/vec2.h"

namespace crowdcheck {

struct Circle {
  Vec2 centre;
  double radius = 0;
};

// Corners in either order round the outline, the first not repeated.
struct Polygon {
  std::vector<Vec2> corners;
};

using Shape = std::variant<Circle, Polygon>;

struct Box {
  Vec2 low;
  Vec2 high;
};

Polygon rectangle(Vec2 low, Vec2 high);

// Whether the polygon has an area and an outline that does not touch itself.
bool is_simple(const Polygon& polygon);

double area(const Shape& shape);
Box bounds(const Shape& shape);

// The outline counts as inside.
bool contains(const Shape& shape, Vec2 point);

Vec2 closest_on_segment(Vec2 a, Vec2 b, Vec2 point);
Vec2 closest_on_outline(const Shape& shape, Vec2 point);

}  // namespace crowdcheck
