// What the planner is told on a line of `plan --stream`.
#pragma once

#include <span>
#include <string_view>

#include "planner/guide.h"

namespace crowdcheck::io {

inline constexpr size_t kLongestViewBytes = size_t{16} << 20U;
inline constexpr size_t kLongestIdBytes = 200;

// Throws Error unless the line is one JSON object with the stream's keys and types. Ranges are left to the Guide.
planner::View read_view(std::string_view line, std::span<const Zone> zones);

// Throws Error if there is no such zone.
planner::Destination zone_destination(std::string_view name, std::span<const Zone> zones);

}  // namespace crowdcheck::io
