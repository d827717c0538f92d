// Reads and writes walkable areas in well-known text (WKT), as JuPedSim and PedPy use them.
#pragma once

#include <span>
#include <string>

#include "io/maps/map_file.h"

namespace crowdcheck::io {

bool looks_like_wkt(const Source& source);

// The walkable area is the union of all polygons in the text. Throws Error.
FloorMap read_wkt_map(const std::shared_ptr<const Source>& source);

// Returns a POLYGON, or a MULTIPOLYGON if there are several areas. The numbers read back exactly.
std::string to_wkt(std::span<const PolygonWithHoles> areas);

}  // namespace crowdcheck::io
