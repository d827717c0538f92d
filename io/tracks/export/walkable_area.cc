#include "io/tracks/export/walkable_area.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/maps/polygon_operations.h"

namespace crowdcheck::io {
namespace {

bool area_contains(const PolygonWithHoles& area, Vec2 point) {
  return contains(area.outline, point) &&
         std::ranges::none_of(area.holes, [&](const Polygon& hole) { return contains(hole, point); });
}

std::vector<PolygonWithHoles> areas_used_by_tracks(const Tracks& tracks, const FloorMap& map, const std::string& file) {
  constexpr double kMarginMetres = 1;
  std::optional<Box> box = map_extent(map);
  std::vector<std::vector<Vec2>> ends(tracks.people.size());
  for (const Frame& frame : tracks.frames) {
    for (const PersonSighting& sighting : frame.sightings) {
      if (!box) box = Box{sighting.position, sighting.position};
      box->extend_to(sighting.position);
      std::vector<Vec2>& own = ends[static_cast<size_t>(sighting.person)];
      own.resize(2, sighting.position);
      own.back() = sighting.position;
    }
  }
  std::vector<PolygonWithHoles> areas = free_areas_in_box(map, box.value_or(Box()).expanded(kMarginMetres));
  std::erase_if(areas, [&](const PolygonWithHoles& area) {
    return std::ranges::none_of(ends, [&](const std::vector<Vec2>& own) {
      return std::ranges::any_of(own, [&](Vec2 end) { return area_contains(area, end); });
    });
  });
  if (areas.empty()) throw Error(fmt::format("cannot write '{}': everyone is inside an obstacle of the map", file));
  return areas;
}

}  // namespace

std::vector<PolygonWithHoles> walkable_area_for_tracks(const Tracks& tracks, const FloorMap& map,
                                                       const std::string& file, Warnings& warnings) {
  std::vector<PolygonWithHoles> areas = map.walkable.empty() ? areas_used_by_tracks(tracks, map, file) : map.walkable;
  if (areas.size() > 1) {
    warnings.push_back(
        fmt::format("{}: the walkable area is in {} separate parts; PedPy loads the tracks, but takes only "
                    "an area that is in one piece",
                    file, areas.size()));
  }
  return areas;
}

}  // namespace crowdcheck::io
