// Parses, unites and subtracts polygons with holes. Boost.Geometry is kept behind this header, since it is slow to
// compile.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/maps/map_file.h"

namespace crowdcheck::io {

// Parses one two-dimensional POLYGON or MULTIPOLYGON. Throws Error at `where` if it is malformed, or if an outline
// crosses itself or another.
std::vector<PolygonWithHoles> parse_wkt_polygons(const std::string& wkt, const SourcePosition& where);

// Areas that overlap or share an edge become one.
std::vector<PolygonWithHoles> union_of_areas(std::span<const PolygonWithHoles> areas);

// Returns the parts of `box` that are free of walls and obstacles. A wall takes up a millimetre on either side.
std::vector<PolygonWithHoles> free_areas_in_box(const FloorMap& map, Box box);

}  // namespace crowdcheck::io
