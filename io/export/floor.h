// The walkable area that goes with a set of tracks.
#pragma once

#include <string>
#include <vector>

#include "io/map_file.h"
#include "models/tracks.h"

namespace crowdcheck::io {

// The map's own, if it has one. Otherwise a box a metre wider than the map and the tracks, less the walls and
// obstacles, and less the parts in which nobody starts or ends. Never empty. Somebody must be in view.
std::vector<Area> floor_under(const Tracks& tracks, const Map& map, const std::string& file, Warnings& warnings);

}  // namespace crowdcheck::io
