// Reads the walls of a scene, and the shapes of its obstacles and zones.
#include <algorithm>

#include "io/scene/sections/sections.h"

namespace crowdcheck::io {
namespace {

// Drops any point that repeats the one before, since it would make an edge of zero length.
std::vector<Vec2> read_outline(const YamlNode& node) {
  std::vector<Vec2> points;
  for (const YamlNode& item : node.items()) {
    const std::span<const YamlNode> xy = item.items(2, "made of points [x, y]");
    const Vec2 point = {xy[0].number(kCoordinateRange), xy[1].number(kCoordinateRange)};
    if (points.empty() || points.back() != point) points.push_back(point);
  }
  return points;
}

Shape read_circle(const YamlNode& node) {
  const std::span<const YamlNode> numbers = node.items(3, "[x, y, radius]");
  const Circle circle = {{numbers[0].number(kCoordinateRange), numbers[1].number(kCoordinateRange)},
                         numbers[2].number(kCoordinateRange)};
  if (circle.radius < 1e-3) throw Error(numbers[2].where, "a circle's radius must be at least 0.001");
  return circle;
}

Shape read_rect(const YamlNode& node) {
  const std::span<const YamlNode> numbers = node.items(4, "[x0, y0, x1, y1]");
  const Vec2 a = {numbers[0].number(kCoordinateRange), numbers[1].number(kCoordinateRange)};
  const Vec2 b = {numbers[2].number(kCoordinateRange), numbers[3].number(kCoordinateRange)};
  if (a.x == b.x || a.y == b.y) {
    throw Error(node.where, "this rect has no area; its numbers are two opposite corners, [x0, y0, x1, y1]");
  }
  return rectangle({std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)});
}

Shape read_polygon(const YamlNode& node) {
  Polygon polygon = {read_outline(node)};
  if (polygon.corners.size() > 1 && polygon.corners.front() == polygon.corners.back()) polygon.corners.pop_back();
  if (polygon.corners.size() < 3) throw Error(node.where, "a polygon needs three different corners");
  if (!is_simple(polygon)) {
    throw Error(node.where, "this polygon crosses itself or has no area; list its corners in order round the outline");
  }
  return polygon;
}

}  // namespace

std::vector<Vec2> read_wall(const YamlNode& node) {
  const bool is_flat = node.kind != YamlNode::Kind::kList || (!node.children.empty() && !node.children[0].text.empty());
  std::vector<Vec2> points = is_flat ? std::vector<Vec2>() : read_outline(node);
  if (points.size() < 2) {
    throw Error(node.where, "each wall is a list of two or more different points, as in [[0, 0], [20, 0]]");
  }
  return points;
}

Shape read_shape(const YamlNode& node) {
  if (node.kind != YamlNode::Kind::kMap || node.children.empty()) {
    throw Error(node.where,
                "expected a shape: {circle: [x, y, r]}, {rect: [x0, y0, x1, y1]} or {polygon: [[x, y], ...]}");
  }
  node.allow_keys({"circle", "rect", "polygon"});
  if (node.children.size() > 1) throw Error(node.children[1].key_where, "a shape is one circle, rect or polygon");
  const YamlNode& shape = node.children[0];
  if (shape.key == "circle") return read_circle(shape);
  return shape.key == "rect" ? read_rect(shape) : read_polygon(shape);
}

}  // namespace crowdcheck::io
