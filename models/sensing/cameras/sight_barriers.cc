#include "models/sensing/cameras/sight_barriers.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace crowdcheck::sensing {

Vec2 snap_to_micrometres(Vec2 point) { return Vec2{std::round(point.x * 1e6), std::round(point.y * 1e6)} / 1e6; }

SightBarriers::SightBarriers(const Scene& scene, Vec2 origin) {
  const auto add = [&](Vec2 a, Vec2 b) {
    edges_.push_back({snap_to_micrometres(a - origin), snap_to_micrometres(b - origin)});
  };
  const auto add_line = [&](const std::vector<Vec2>& points) {
    for (size_t k = 1; k < points.size(); ++k) add(points[k - 1], points[k]);
  };
  for (const std::vector<Vec2>& wall : scene.walls) add_line(wall);
  for (const Shape& obstacle : scene.obstacles) {
    if (const auto* circle = std::get_if<Circle>(&obstacle)) {
      circles_.push_back({snap_to_micrometres(circle->centre - origin), circle->radius});
    } else {
      const std::vector<Vec2>& corners = std::get<Polygon>(obstacle).corners;
      add_line(corners);
      add(corners.back(), corners.front());
    }
  }
}

void SightBarriers::select_within(const SightBarriers& all, const Box& box) {
  edges_.clear();
  circles_.clear();
  std::ranges::copy_if(all.edges_, std::back_inserter(edges_),
                       [&](const Segment& edge) { return box.intersects(Box::around(edge.a, edge.b)); });
  std::ranges::copy_if(all.circles_, std::back_inserter(circles_), [&](const Circle& circle) {
    return box.intersects(Box{circle.centre, circle.centre}.expanded(circle.radius));
  });
}

bool SightBarriers::intersect_before(Vec2 from, Vec2 to, double share) const {
  const Vec2 ray = to - from;
  const auto meets_edge = [&](const Segment& edge) {
    // The fractions along the edge and along the ray are both scaled by `turn`, which spares the divisions.
    const double turn = cross(ray, edge.b - edge.a);
    const double sign = turn < 0 ? -1 : 1;
    const double whole = sign * turn;
    const double of_edge = sign * cross(edge.a - from, ray);
    if (of_edge < -kRelativeTolerance * whole || of_edge > (1 + kRelativeTolerance) * whole) return false;
    if (whole == 0) {
      // The edge lies along the ray, which meets it at its nearer end.
      const double nearer = std::min(dot(edge.a - from, ray), dot(edge.b - from, ray));
      return nearer > 0 && nearer < share * dot(ray, ray);
    }
    const double of_ray = sign * cross(edge.a - from, edge.b - edge.a);
    return of_ray > kRelativeTolerance * whole && of_ray < share * whole;
  };
  const auto meets_circle = [&](const Circle& circle) {
    const Vec2 off = closest_on_segment(from, to, circle.centre) - circle.centre;
    return dot(off, off) < (1 - kRelativeTolerance) * circle.radius * circle.radius;
  };
  return std::ranges::any_of(edges_, meets_edge) || std::ranges::any_of(circles_, meets_circle);
}

}  // namespace crowdcheck::sensing
