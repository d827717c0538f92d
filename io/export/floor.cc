#include "io/export/floor.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/maps/areas.h"

namespace crowdcheck::io {
namespace {

bool area_holds(const Area& area, Vec2 point) {
  return contains(area.outline, point) &&
         std::ranges::none_of(area.holes, [&](const Polygon& hole) { return contains(hole, point); });
}

std::vector<Area> used_areas(const Tracks& tracks, const Map& map, const std::string& file) {
  constexpr double kMarginMetres = 1;
  std::optional<Box> box = extent_of(map);
  std::vector<std::vector<Vec2>> ends(tracks.people.size());
  for (const Frame& frame : tracks.frames) {
    for (const Sighting& sighting : frame.sightings) {
      if (!box) box = Box{sighting.at, sighting.at};
      box->include(sighting.at);
      std::vector<Vec2>& own = ends[static_cast<size_t>(sighting.person)];
      own.resize(2, sighting.at);
      own.back() = sighting.at;
    }
  }
  std::vector<Area> areas = areas_between(map, box.value_or(Box()).grown(kMarginMetres));
  std::erase_if(areas, [&](const Area& area) {
    return std::ranges::none_of(ends, [&](const std::vector<Vec2>& own) {
      return std::ranges::any_of(own, [&](Vec2 end) { return area_holds(area, end); });
    });
  });
  if (areas.empty()) throw Error(fmt::format("cannot write '{}': everyone is inside an obstacle of the map", file));
  return areas;
}

}  // namespace

std::vector<Area> floor_under(const Tracks& tracks, const Map& map, const std::string& file, Warnings& warnings) {
  std::vector<Area> areas = map.walkable.empty() ? used_areas(tracks, map, file) : map.walkable;
  if (areas.size() > 1) {
    warnings.push_back(
        fmt::format("{}: the walkable area is in {} separate parts; PedPy loads the tracks, but takes only "
                    "an area that is in one piece",
                    file, areas.size()));
  }
  return areas;
}

}  // namespace crowdcheck::io
