// Parses times that are written as dates and clock readings.
#pragma once

#include <optional>
#include <string_view>

namespace crowdcheck {

struct Timestamp {
  enum class Notation { kZoned, kUnzoned, kTimeOfDay };

  // This is Unix time, in which a date without a zone counts as UTC. For a time of day it is the time since midnight.
  double seconds = 0;
  Notation notation = Notation::kUnzoned;
};

// Parses ISO 8601 and its common relatives with the year first, such as "2026-03-14 10:00:01,4 +01:00", or a time of
// day such as "10:00:01.4".
std::optional<Timestamp> parse_timestamp(std::string_view text);

// Parses either a number or a timestamp, and returns seconds.
std::optional<double> parse_time(std::string_view text);

// Returns the advice for an error message about a text that looks like a date or a clock reading but cannot be parsed.
// It is empty for any other text.
std::string_view timestamp_error_hint(std::string_view text);

}  // namespace crowdcheck
