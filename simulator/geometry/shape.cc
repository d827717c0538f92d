#include "simulator/geometry/shape.h"

#include <algorithm>
#include <numbers>

#include "simulator/geometry/boost_adapters.h"

namespace crowdcheck {
namespace {

namespace bg = boost::geometry;

bg::model::ring<Vec2> to_boost_ring(const Polygon& polygon) {
  bg::model::ring<Vec2> ring(polygon.corners.begin(), polygon.corners.end());
  bg::correct(ring);
  return ring;
}

}  // namespace

Polygon rectangle(Vec2 low, Vec2 high) { return {{low, {high.x, low.y}, high, {low.x, high.y}}}; }

bool is_simple(const Polygon& polygon) {
  return polygon.corners.size() >= 3 && area(polygon) > 0 && !bg::intersects(to_boost_ring(polygon));
}

double area(const Shape& shape) {
  if (const auto* circle = std::get_if<Circle>(&shape)) return std::numbers::pi * circle->radius * circle->radius;
  return std::abs(bg::area(to_boost_ring(std::get<Polygon>(shape))));
}

Box bounds(const Shape& shape) {
  if (const auto* circle = std::get_if<Circle>(&shape))
    return Box{circle->centre, circle->centre}.expanded(circle->radius);
  const std::vector<Vec2>& corners = std::get<Polygon>(shape).corners;
  Box box = {corners.front(), corners.front()};
  for (const Vec2 corner : corners) box.extend_to(corner);
  return box;
}

// Placing a crowd calls this for every attempt, so it counts crossings in place and builds no ring.
bool contains(const Shape& shape, Vec2 point) {
  if (const auto* circle = std::get_if<Circle>(&shape)) return norm(point - circle->centre) <= circle->radius;
  const std::vector<Vec2>& corners = std::get<Polygon>(shape).corners;
  bool inside = false;
  Vec2 a = corners.back();
  for (const Vec2 b : corners) {
    const double side = cross(b - a, point - a);
    if (side == 0 && dot(point - a, point - b) <= 0) return true;
    if ((a.y > point.y) != (b.y > point.y) && (side > 0) == (b.y > a.y)) inside = !inside;
    a = b;
  }
  return inside;
}

double distance(const Shape& a, const Shape& b) {
  const auto* circle = std::get_if<Circle>(&a);
  const auto* other = std::get_if<Circle>(&b);
  if (circle == nullptr && other != nullptr) return distance(b, a);
  if (circle == nullptr) return bg::distance(to_boost_ring(std::get<Polygon>(a)), to_boost_ring(std::get<Polygon>(b)));
  const double from_centre = other != nullptr ? norm(circle->centre - other->centre) - other->radius
                                              : bg::distance(circle->centre, to_boost_ring(std::get<Polygon>(b)));
  return std::max(from_centre - circle->radius, 0.0);
}

Shape translated(Shape shape, Vec2 by) {
  if (auto* circle = std::get_if<Circle>(&shape)) {
    circle->centre += by;
  } else {
    for (Vec2& corner : std::get<Polygon>(shape).corners) corner += by;
  }
  return shape;
}

}  // namespace crowdcheck
