// The limits on the size of a floor plan. A larger one is refused, so that no input exhausts the memory or takes hours.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "simulator/geometry/shape.h"

namespace crowdcheck {

// This counts the straight segments of walls, the sides of obstacles, and round obstacles.
inline constexpr size_t kMaxWallSegments = 1'000'000;

// This counts the points at which a route may turn, of which a right angle has three. The time to find a route grows
// with their square.
inline constexpr size_t kMaxRouteNodes = 200'000;

// Throws Error if there are more than kMaxWallSegments. The message begins with `owner`, such as a file's name.
void check_wall_segment_limit(std::string_view owner, std::span<const std::vector<Vec2>> lines,
                              std::span<const Shape> obstacles);

}  // namespace crowdcheck
