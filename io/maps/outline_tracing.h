// Converts an occupancy bitmap to a small number of straight walls, by morphological closing, contour tracing and line
// simplification.
#pragma once

#include <cstdint>
#include <vector>

#include "io/maps/map_file.h"
#include "models/mdp/cost_map.h"

namespace crowdcheck::io {

struct OccupancyBitmap {
  size_t columns = 0;
  size_t rows = 0;
  std::vector<uint8_t> occupied;  // Each is 0 or 1. They are stored row by row, starting with the bottom row.
};

// Gaps too narrow to pass are closed, and small pockets are filled. The outlines are then simplified, with an error of
// at most 0.1 m. An occupied patch with no room inside it becomes an obstacle, and any other becomes walls.
FloorMap trace_outlines(const OccupancyBitmap& bitmap, const PixelFrame& frame);

}  // namespace crowdcheck::io
