#include "simulator/geometry/size_limits.h"

#include <fmt/core.h>

#include "base/error.h"

namespace crowdcheck {

void check_wall_segment_limit(std::string_view owner, std::span<const std::vector<Vec2>> lines,
                              std::span<const Shape> obstacles) {
  size_t pieces = 0;
  for (const std::vector<Vec2>& line : lines) pieces += line.empty() ? 0 : line.size() - 1;
  for (const Shape& obstacle : obstacles) {
    const auto* polygon = std::get_if<Polygon>(&obstacle);
    pieces += polygon != nullptr ? polygon->corners.size() : 1;
  }
  if (pieces <= kMaxWallSegments) return;
  throw Error(fmt::format("{} has {} pieces of walls and obstacles, and the limit is {}; simplify or crop it", owner,
                          pieces, kMaxWallSegments));
}

}  // namespace crowdcheck
