#include "models/mdp/cost_map.h"

namespace crowdcheck {

double CostMap::at(Vec2 place) const {
  for (size_t k = layers.size(); k-- > 0;) {
    if (const auto* shape_layer = std::get_if<ShapeLayer>(&layers[k])) {
      if (contains(shape_layer->shape, place)) return shape_layer->cost;
      continue;
    }
    const auto& [frame, columns, rows, costs] = std::get<ImageLayer>(layers[k]);
    const auto [x, y] = frame.pixel_at(place);
    if (x >= 0 && y >= 0 && x < static_cast<double>(columns) && y < static_cast<double>(rows)) {
      return costs[static_cast<size_t>(y) * columns + static_cast<size_t>(x)];
    }
  }
  return 1;
}

std::vector<Vec2> CostMap::bounding_points() const {
  std::vector<Vec2> points;
  for (const auto& layer : layers) {
    if (const auto* shape_layer = std::get_if<ShapeLayer>(&layer)) {
      const Box box = bounds(shape_layer->shape);
      points.insert(points.end(), {box.low, box.high});
      continue;
    }
    const auto& image = std::get<ImageLayer>(layer);
    const Vec2 size = {static_cast<double>(image.columns), static_cast<double>(image.rows)};
    for (const Vec2 corner : rectangle({}, size).corners) points.push_back(image.frame.position_of(corner));
  }
  return points;
}

}  // namespace crowdcheck
