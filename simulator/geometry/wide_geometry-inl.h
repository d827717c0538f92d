// Tests and distances between points and walls or zones, on all lanes.
#if defined(CROWDCHECK_SIMULATOR_GEOMETRY_WIDE_GEOMETRY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_SIMULATOR_GEOMETRY_WIDE_GEOMETRY_INL_H
#undef CROWDCHECK_SIMULATOR_GEOMETRY_WIDE_GEOMETRY_INL_H
#else
#define CROWDCHECK_SIMULATOR_GEOMETRY_WIDE_GEOMETRY_INL_H
#endif

#include <cmath>
#include <limits>

#include "base/wide-inl.h"
#include "simulator/geometry/walls.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// How far along the segment from a to a + span a point lies: 0 at the start, 1 at the end.
HWY_INLINE Wide fraction_along(const Wide2& from_start, Vec2 span) {
  const double square = dot(span, span);
  return dot(from_start, broadcast(square > 0 ? (1 / square) * span : Vec2{}));
}

// The vector from the closest point of a segment to `point`.
HWY_INLINE Wide2 offset_from_segment(Vec2 a, Vec2 b, const Wide2& point) {
  const Wide2 from_start = point - broadcast(a);
  return mul_add(-clamp(fraction_along(from_start, b - a), 0.0F, 1.0F), broadcast(b - a), from_start);
}

// The vector form of WallSegment::blocks_line_of_sight.
HWY_INLINE WideMask blocks_line_of_sight(const WallSegment& wall, const Wide2& p, const Wide2& q) {
  const Wide2 a = broadcast(wall.a);
  const Wide2 b = broadcast(wall.b);
  const Wide2 way = q - p;
  const Wide2 span = broadcast(wall.b - wall.a);
  return (cross(span, p - a) * cross(span, q - a) < 0.0F) & (cross(way, a - p) * cross(way, b - p) <= 0.0F);
}

// Whether the corners are those that rectangle() makes. Most zones are such rectangles.
HWY_INLINE bool is_axis_aligned_rectangle(const std::vector<Vec2>& c) {
  return c.size() == 4 && c[1] == Vec2{c[2].x, c[0].y} && c[3] == Vec2{c[0].x, c[2].y} && c[0].x < c[2].x &&
         c[0].y < c[2].y;
}

// The outline counts as inside.
HWY_INLINE WideMask contains(const Shape& shape, const Wide2& point) {
  if (const auto* circle = std::get_if<Circle>(&shape)) {
    return norm(point - broadcast(circle->centre)) <= static_cast<float>(circle->radius);
  }
  const std::vector<Vec2>& corners = std::get<Polygon>(shape).corners;
  if (is_axis_aligned_rectangle(corners)) {
    const Wide2 low = broadcast(corners[0]);
    const Wide2 high = broadcast(corners[2]);
    return (point.x >= low.x) & (point.x <= high.x) & (point.y >= low.y) & (point.y <= high.y);
  }
  WideMask inside = mask_of_lanes(0);
  WideMask on_outline = mask_of_lanes(0);
  Wide2 from_a = point - broadcast(corners.back());
  for (const Vec2 b : corners) {
    const Wide2 from_b = point - broadcast(b);
    const Wide side = cross(from_a, from_b);
    const WideMask upward = from_b.y < 0.0F;
    inside = inside ^ (((from_a.y < 0.0F) ^ upward) & ((side < 0.0F) ^ upward));
    on_outline = on_outline | ((abs(side) <= 0.0F) & (dot(from_a, from_b) <= 0.0F));
    from_a = from_b;
  }
  return inside | on_outline;
}

// The distance is zero inside the shape.
HWY_INLINE Wide distance_to(const Shape& shape, const Wide2& point) {
  if (const auto* circle = std::get_if<Circle>(&shape)) {
    return max(norm(point - broadcast(circle->centre)) - static_cast<float>(circle->radius), 0.0F);
  }
  const std::vector<Vec2>& corners = std::get<Polygon>(shape).corners;
  Wide least = std::numeric_limits<float>::infinity();
  Vec2 a = corners.back();
  for (const Vec2 b : corners) {
    const Wide2 offset = offset_from_segment(a, b, point);
    least = min(least, dot(offset, offset));
    a = b;
  }
  return zero_unless(!contains(shape, point), sqrt(least));
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
