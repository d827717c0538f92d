// How large a floor plan may be. Beyond these it is refused, so that no input exhausts the memory or takes hours.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "simulator/shape.h"

namespace crowdcheck {

// Straight pieces of walls, sides of obstacles, and round obstacles.
inline constexpr size_t kMostWallPieces = 1'000'000;

// Points at which a route may turn: three round a right angle. A route's time grows with their square.
inline constexpr size_t kMostTurningPoints = 200'000;

// Throws Error past kMostWallPieces. The message begins with `owner`, such as a file's name.
void require_few_wall_pieces(std::string_view owner, std::span<const std::vector<Vec2>> lines,
                             std::span<const Shape> obstacles);

}  // namespace crowdcheck
