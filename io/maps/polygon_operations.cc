#include "io/maps/polygon_operations.h"

#include <numbers>

#include "simulator/geometry/boost_adapters.h"

namespace crowdcheck::io {
namespace {

namespace bg = boost::geometry;
using BoostPolygon = bg::model::polygon<Vec2>;
using BoostMultiPolygon = bg::model::multi_polygon<BoostPolygon>;

constexpr double kHalfWallThicknessMetres = 1e-3;

BoostMultiPolygon to_multi_polygon(const PolygonWithHoles& area) {
  BoostMultiPolygon region;
  BoostPolygon& polygon = region.emplace_back();
  polygon.outer().assign(area.outline.corners.begin(), area.outline.corners.end());
  for (const Polygon& hole : area.holes) polygon.inners().emplace_back(hole.corners.begin(), hole.corners.end());
  bg::correct(region);
  return region;
}

Polygon ring_to_polygon(const BoostPolygon::ring_type& ring) {
  Polygon outline;
  std::ranges::unique_copy(ring, std::back_inserter(outline.corners));
  if (outline.corners.size() > 1 && outline.corners.back() == outline.corners.front()) outline.corners.pop_back();
  return outline;
}

std::vector<PolygonWithHoles> from_multi_polygon(const BoostMultiPolygon& region) {
  std::vector<PolygonWithHoles> areas;
  for (const BoostPolygon& polygon : region) {
    PolygonWithHoles& area = areas.emplace_back(PolygonWithHoles{ring_to_polygon(polygon.outer()), {}});
    for (const auto& ring : polygon.inners()) area.holes.push_back(ring_to_polygon(ring));
  }
  return areas;
}

// Unites each half first, so that most unions are of small regions.
BoostMultiPolygon recursive_union(std::span<const PolygonWithHoles> areas) {
  if (areas.size() < 2) return areas.empty() ? BoostMultiPolygon() : to_multi_polygon(areas.front());
  BoostMultiPolygon both;
  bg::union_(recursive_union(areas.first(areas.size() / 2)), recursive_union(areas.subspan(areas.size() / 2)), both);
  return both;
}

Polygon thick_segment(Vec2 from, Vec2 to) {
  const Vec2 along = kHalfWallThicknessMetres * unit(to - from);
  const Vec2 across = left_normal(along);
  return {{from - along - across, to + along - across, to + along + across, from - along + across}};
}

Polygon shape_to_polygon(const Shape& shape) {
  constexpr int kCorners = 32;
  const auto* circle = std::get_if<Circle>(&shape);
  if (circle == nullptr) return std::get<Polygon>(shape);
  Polygon polygon;
  for (int k = 0; k < kCorners; ++k) {
    const double angle = 2 * std::numbers::pi * k / kCorners;
    polygon.corners.push_back(circle->centre + circle->radius * Vec2{std::cos(angle), std::sin(angle)});
  }
  return polygon;
}

template <typename Work>
std::vector<PolygonWithHoles> run_overlay(Work work) {
  try {
    return from_multi_polygon(work());
  } catch (const bg::exception&) {
    throw Error("the outlines of the floor plan cannot be joined; some of them cross each other");
  }
}

void check_area(const PolygonWithHoles& area, const SourcePosition& where) {
  if (!is_simple(area.outline) || !std::ranges::all_of(area.holes, is_simple)) {
    throw Error(where, "an outline of this polygon has no area, or touches or crosses itself");
  }
  for (const Polygon& hole : area.holes) {
    if (!std::ranges::all_of(hole.corners, [&](Vec2 corner) { return contains(area.outline, corner); })) {
      throw Error(where, "a hole of this polygon is not inside its first outline");
    }
  }
}

}  // namespace

std::vector<PolygonWithHoles> parse_wkt_polygons(const std::string& wkt, const SourcePosition& where) {
  BoostMultiPolygon region;
  try {
    wkt.starts_with("multi") ? bg::read_wkt(wkt, region) : bg::read_wkt(wkt, region.emplace_back());
  } catch (const bg::read_wkt_exception&) {
    throw Error(where,
                "the brackets and commas of this geometry are not those of WKT, as in POLYGON ((0 0, 4 0, 4 3, 0 0))");
  }
  std::vector<PolygonWithHoles> areas = from_multi_polygon(region);
  for (const PolygonWithHoles& area : areas) check_area(area, where);
  return areas;
}

std::vector<PolygonWithHoles> union_of_areas(std::span<const PolygonWithHoles> areas) {
  return run_overlay([&] { return recursive_union(areas); });
}

std::vector<PolygonWithHoles> free_areas_in_box(const FloorMap& map, Box box) {
  std::vector<PolygonWithHoles> solids;
  for (const std::vector<Vec2>& wall : map.walls) {
    for (size_t k = 1; k < wall.size(); ++k) {
      if (wall[k - 1] != wall[k]) solids.push_back({thick_segment(wall[k - 1], wall[k]), {}});
    }
  }
  for (const Shape& obstacle : map.obstacles) solids.push_back({shape_to_polygon(obstacle), {}});
  return run_overlay([&] {
    BoostMultiPolygon floor;
    bg::difference(to_multi_polygon({rectangle(box.low, box.high), {}}), recursive_union(solids), floor);
    return floor;
  });
}

}  // namespace crowdcheck::io
