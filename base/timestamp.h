// Times written as dates and clock readings.
#pragma once

#include <optional>
#include <string_view>

namespace crowdcheck {

struct Timestamp {
  enum class Form { kZoned, kUnzoned, kTimeOfDay };

  double seconds = 0;  // Unix time, taking a date without a zone for UTC. For a time of day, since midnight.
  Form form = Form::kUnzoned;
};

// ISO 8601 and its common relatives with the year first, such as "2026-03-14 10:00:01,4 +01:00", or "10:00:01.4".
std::optional<Timestamp> parse_timestamp(std::string_view text);

// The seconds of a number or of a timestamp.
std::optional<double> parse_time(std::string_view text);

// For a text that is meant as a date or a clock reading, what a message should advise if it cannot be read. Empty for
// any other text.
std::string_view timestamp_advice(std::string_view text);

}  // namespace crowdcheck
