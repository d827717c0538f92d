// Parses a line of `plan --stream`, which tells the planner what the user sees.
#pragma once

#include <span>
#include <string_view>

#include "planner/online_planner.h"

namespace crowdcheck::io {

inline constexpr size_t kMaxViewBytes = size_t{16} << 20U;
inline constexpr size_t kMaxIdBytes = 200;

// Throws Error unless the line is one JSON object with the stream's keys and types. The planner checks the ranges.
planner::View read_view(std::string_view line, std::span<const Zone> zones);

// Throws Error if there is no such zone.
planner::Destination zone_destination(std::string_view name, std::span<const Zone> zones);

}  // namespace crowdcheck::io
