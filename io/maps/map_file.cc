#include "io/maps/map_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/files/files.h"
#include "io/jupedsim/database_to_text.h"
#include "io/maps/ros_map.h"
#include "io/maps/wkt.h"
#include "io/maps/xml_map.h"
#include "simulator/geometry/size_limits.h"

namespace crowdcheck::io {
namespace {

FloorMap read_jupedsim_map(const std::shared_ptr<const Source>& source) {
  return read_wkt_map(make_source(source->name + " (table geometry)", jupedsim_geometry(*source)));
}

struct MapFormat {
  std::string_view name;  // The name that `info` prints.
  // Recognises the format in a file that the user has given as a map.
  bool (*matches)(const Source& source);
  // Recognises it in a file that might also be a scene or a recording. It is null if the format is that of a recording
  // which carries a floor plan.
  bool (*matches_any_file)(const Source& source);
  FloorMap (*read)(const std::shared_ptr<const Source>& source);
};

// The first format that matches is used.
constexpr auto kMapFormats = std::to_array<MapFormat>({
    {"jupedsim", is_jupedsim_text, nullptr, read_jupedsim_map},
    {"pedsim", is_pedsim_scenario, looks_like_xml, read_pedsim_map},
    {"opentraj", looks_like_xml, looks_like_xml, read_opentraj_map},
    {"wkt", looks_like_wkt, looks_like_wkt, read_wkt_map},
    {"ros", looks_like_ros_map, has_ros_map_keys, read_ros_map},
});

FloorMap read_map_as(const MapFormat& format, const std::shared_ptr<const Source>& source) {
  FloorMap map = format.read(source);
  map.format = format.name;
  return map;
}

// Returns null unless the source is a recording in a format that carries a floor plan.
const MapFormat* embedded_map_format(const Source& source) {
  const auto* format = std::ranges::find_if(
      kMapFormats, [&](const MapFormat& one) { return one.matches_any_file == nullptr && one.matches(source); });
  return format != kMapFormats.end() ? format : nullptr;
}

}  // namespace

void refuse_map_format(const Source& source) {
  throw Error(
      fmt::format("{}: this is not a map in OpenTraj's XML (a Trial element with Line and Circle elements), nor a "
                  "pedsim scenario, a walkable area in WKT, a JuPedSim database, or the YAML of a ROS map (with image, "
                  "resolution and origin)",
                  source.name));
}

FloorMap read_map(const std::shared_ptr<const Source>& source) {
  const auto* format = std::ranges::find_if(kMapFormats, [&](const MapFormat& one) { return one.matches(*source); });
  if (format == kMapFormats.end()) refuse_map_format(*source);
  FloorMap map = read_map_as(*format, source);
  check_wall_segment_limit(source->name, map.walls, map.obstacles);
  return map;
}

bool looks_like_map(const Source& source) {
  return embedded_map_format(source) == nullptr && std::ranges::any_of(kMapFormats, [&](const MapFormat& format) {
           return format.matches_any_file != nullptr && format.matches_any_file(source);
         });
}

std::optional<FloorMap> read_embedded_map(const std::shared_ptr<const Source>& source, Warnings& warnings) {
  const MapFormat* format = embedded_map_format(*source);
  if (format == nullptr) return std::nullopt;
  try {
    return read_map_as(*format, source);
  } catch (const Error& error) {
    const std::string_view cause = error.what();
    warnings.push_back(fmt::format("the geometry is left out: {}", cause.substr(0, cause.find('\n'))));
    return std::nullopt;
  }
}

std::optional<Box> map_extent(const FloorMap& map) {
  std::optional<Box> box;
  const auto include = [&](Vec2 point) {
    if (!box) box = Box{point, point};
    box->extend_to(point);
  };
  for (const std::vector<Vec2>& wall : map.walls) std::ranges::for_each(wall, include);
  for (const Shape& obstacle : map.obstacles) {
    include(bounds(obstacle).low);
    include(bounds(obstacle).high);
  }
  return box;
}

}  // namespace crowdcheck::io
