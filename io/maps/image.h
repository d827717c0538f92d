// Reads greyscale images that have a position on the floor: occupancy maps and cost maps.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "io/scene/yaml_node.h"
#include "models/mdp/cost_map.h"

namespace crowdcheck::io {

// Pixels are stored row by row, starting with the bottom row.
struct GreyImage {
  size_t columns = 0;
  size_t rows = 0;
  std::vector<uint8_t> grey;     // The mean of the colours.
  std::vector<uint8_t> opacity;  // Empty if the file has none.
};

struct GeoreferencedImage {
  GreyImage image;
  PixelFrame frame;
};

// Reads a map's keys `image` (a PNG or PGM file, relative to `folder`), `resolution` and `origin`. `owner` is what
// messages call the map. Throws Error.
GeoreferencedImage read_georeferenced_image(const YamlNode& node, const std::filesystem::path& folder,
                                            std::string_view owner);

}  // namespace crowdcheck::io
