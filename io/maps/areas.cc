#include "io/maps/areas.h"

#include <numbers>

// Boost 1.74 copies a scale that it leaves unset, and never uses, when both sides of an overlay are empty.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include "simulator/boost_geometry.h"
#pragma GCC diagnostic pop

namespace crowdcheck::io {
namespace {

namespace bg = boost::geometry;
using HoledPolygon = bg::model::polygon<Vec2>;
using Region = bg::model::multi_polygon<HoledPolygon>;

constexpr double kHalfWallMetres = 1e-3;

Region region_of(const Area& area) {
  Region region;
  HoledPolygon& polygon = region.emplace_back();
  polygon.outer().assign(area.outline.corners.begin(), area.outline.corners.end());
  for (const Polygon& hole : area.holes) polygon.inners().emplace_back(hole.corners.begin(), hole.corners.end());
  bg::correct(region);
  return region;
}

Polygon outline_of(const HoledPolygon::ring_type& ring) {
  Polygon outline;
  std::ranges::unique_copy(ring, std::back_inserter(outline.corners));
  if (outline.corners.size() > 1 && outline.corners.back() == outline.corners.front()) outline.corners.pop_back();
  return outline;
}

std::vector<Area> areas_in(const Region& region) {
  std::vector<Area> areas;
  for (const HoledPolygon& polygon : region) {
    Area& area = areas.emplace_back(Area{outline_of(polygon.outer()), {}});
    for (const auto& ring : polygon.inners()) area.holes.push_back(outline_of(ring));
  }
  return areas;
}

// Unites each half first, so that most unions are of small regions.
Region union_of(std::span<const Area> areas) {
  if (areas.size() < 2) return areas.empty() ? Region() : region_of(areas.front());
  Region both;
  bg::union_(union_of(areas.first(areas.size() / 2)), union_of(areas.subspan(areas.size() / 2)), both);
  return both;
}

Polygon thick_segment(Vec2 from, Vec2 to) {
  const Vec2 along = kHalfWallMetres * unit(to - from);
  const Vec2 across = left_normal(along);
  return {{from - along - across, to + along - across, to + along + across, from - along + across}};
}

Polygon polygon_of(const Shape& shape) {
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
std::vector<Area> overlaid(Work work) {
  try {
    return areas_in(work());
  } catch (const bg::exception&) {
    throw Error("the outlines of the floor plan cannot be joined; some of them cross each other");
  }
}

void check_area(const Area& area, const SourcePosition& where) {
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

std::vector<Area> areas_of_wkt(const std::string& wkt, const SourcePosition& where) {
  Region region;
  try {
    wkt.starts_with("multi") ? bg::read_wkt(wkt, region) : bg::read_wkt(wkt, region.emplace_back());
  } catch (const bg::read_wkt_exception&) {
    throw Error(where,
                "the brackets and commas of this geometry are not those of WKT, as in POLYGON ((0 0, 4 0, 4 3, 0 0))");
  }
  std::vector<Area> areas = areas_in(region);
  for (const Area& area : areas) check_area(area, where);
  return areas;
}

std::vector<Area> united(std::span<const Area> areas) {
  return overlaid([&] { return union_of(areas); });
}

std::vector<Area> areas_between(const Map& map, Box box) {
  std::vector<Area> solids;
  for (const std::vector<Vec2>& wall : map.walls) {
    for (size_t k = 1; k < wall.size(); ++k) {
      if (wall[k - 1] != wall[k]) solids.push_back({thick_segment(wall[k - 1], wall[k]), {}});
    }
  }
  for (const Shape& obstacle : map.obstacles) solids.push_back({polygon_of(obstacle), {}});
  return overlaid([&] {
    Region floor;
    bg::difference(region_of({rectangle(box.low, box.high), {}}), union_of(solids), floor);
    return floor;
  });
}

}  // namespace crowdcheck::io
