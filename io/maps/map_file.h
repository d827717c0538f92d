// Reads floor plans. The format is recognised by content, using the table kMapFormats.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "simulator/geometry/shape.h"

namespace crowdcheck::io {

struct PolygonWithHoles {
  Polygon outline;
  std::vector<Polygon> holes;
};

struct FloorMap {
  std::vector<std::vector<Vec2>> walls;
  std::vector<Shape> obstacles;
  // The walkable area, if the format gives one. The walls and obstacles are then its outlines.
  std::vector<PolygonWithHoles> walkable = {};
  std::string_view format = {};  // The name that `info` prints.
};

// Reads OpenTraj's or pedsim's XML, WKT, the geometry of a JuPedSim database, or the YAML of a ROS map and the picture
// that it names. Throws Error for any other format.
FloorMap read_map(const std::shared_ptr<const Source>& source);

// Whether a file of unknown kind should be read as a map and not as a recording.
bool looks_like_map(const Source& source);

// Returns the floor plan that a recording carries, if any. A broken one is left out with a warning.
std::optional<FloorMap> read_embedded_map(const std::shared_ptr<const Source>& source, Warnings& warnings);

// Returns the bounding box of the walls and obstacles, or nothing for an empty map.
std::optional<Box> map_extent(const FloorMap& map);

// Throws the Error for a file in none of the map formats, which lists them.
[[noreturn]] void refuse_map_format(const Source& source);

}  // namespace crowdcheck::io
