// Works out the walkable area to store with exported tracks.
#pragma once

#include <string>
#include <vector>

#include "io/maps/map_file.h"
#include "models/recordings/tracks.h"

namespace crowdcheck::io {

// Returns the map's own walkable area, if it has one. Otherwise it takes a box a metre wider than the map and the
// tracks, and removes the walls, the obstacles and any part in which nobody starts or ends. The result is never empty.
// At least one person must be in view.
std::vector<PolygonWithHoles> walkable_area_for_tracks(const Tracks& tracks, const FloorMap& map,
                                                       const std::string& file, Warnings& warnings);

}  // namespace crowdcheck::io
