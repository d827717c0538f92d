// Strict parsing of an integer that a program wrote, or that has only one spelling.
#pragma once

#include <charconv>
#include <concepts>
#include <limits>
#include <optional>
#include <string_view>

namespace crowdcheck {

// Returns the decimal integer that the whole text spells, if it is from `least` to `most` inclusive. Blanks and a plus
// sign are not accepted.
template <std::integral Integer>
std::optional<Integer> parse_integer(std::string_view text, Integer least = std::numeric_limits<Integer>::min(),
                                     Integer most = std::numeric_limits<Integer>::max()) {
  Integer value = 0;
  const char* const end = text.data() + text.size();
  const std::from_chars_result result = std::from_chars(text.data(), end, value);
  if (result.ec != std::errc() || result.ptr != end || value < least || value > most) return std::nullopt;
  return value;
}

}  // namespace crowdcheck
