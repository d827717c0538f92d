// From occupied pixels to few straight walls.
#pragma once

#include <cstdint>
#include <vector>

#include "io/map_file.h"
#include "models/mdp/cost_map.h"

namespace crowdcheck::io {

struct Bitmap {
  size_t columns = 0;
  size_t rows = 0;
  std::vector<uint8_t> occupied;  // 0 or 1; row after row, from the lowest.
};

// Gaps that nobody could pass are closed and small pockets filled. The outlines are then straightened, within a tenth
// of a metre at most. A patch with no room inside it becomes an obstacle, and any other its walls.
Map trace_outlines(const Bitmap& bitmap, const PixelFrame& frame);

}  // namespace crowdcheck::io
