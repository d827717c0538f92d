// A map of the cost of walking a metre, in which a lawn or a road can cost more than a path.
#pragma once

#include <optional>
#include <vector>

#include "simulator/geometry/shape.h"

namespace crowdcheck {

// Converts between an image's pixels and the scene's metres. Pixels are counted from the lower left corner.
struct PixelFrame {
  Vec2 origin;
  Vec2 across = {1, 0};   // The direction of a row.
  double resolution = 1;  // In metres per pixel.

  [[nodiscard]] Vec2 position_of(Vec2 pixel) const {
    return origin + resolution * (pixel.x * across + pixel.y * left_normal(across));
  }
  [[nodiscard]] Vec2 pixel_at(Vec2 place) const {
    return Vec2{dot(across, place - origin), cross(across, place - origin)} / resolution;
  }
};

// A later layer covers an earlier one, and where there is none the cost is 1. It is in the scene's own coordinates.
struct CostMap {
  struct ShapeLayer {
    Shape shape;
    double cost = 1;
  };
  struct ImageLayer {
    PixelFrame frame;
    size_t columns = 0;
    size_t rows = 0;
    std::vector<float> costs;  // The costs are stored row by row, from the lowest.
  };

  std::vector<std::variant<ShapeLayer, ImageLayer>> layers;

  [[nodiscard]] double at(Vec2 place) const;

  // Returns points whose bounding box holds all the layers.
  [[nodiscard]] std::vector<Vec2> bounding_points() const;
};

}  // namespace crowdcheck
