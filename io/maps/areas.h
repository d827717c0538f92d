// Polygons with holes. All that needs Boost.Geometry is behind this header, since it is slow to compile.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/map_file.h"

namespace crowdcheck::io {

// From the text of one POLYGON or MULTIPOLYGON of points in the plane. Throws Error, blaming `where`, if it is
// malformed, or an outline crosses itself or another.
std::vector<Area> areas_of_wkt(const std::string& wkt, const SourcePosition& where);

// Those that overlap or share an edge become one.
std::vector<Area> united(std::span<const Area> areas);

// The parts of `box` that the walls and obstacles leave. A wall takes up a millimetre on either side.
std::vector<Area> areas_between(const Map& map, Box box);

}  // namespace crowdcheck::io
