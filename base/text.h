// Decoding text as people save it, and reading the numbers in it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace crowdcheck {

// UTF-8 with "\n" line ends, from UTF-8 or UTF-16 (with or without a mark) or Windows-1252, with any line ends.
// Nothing if the bytes are not text.
std::optional<std::string> decode_text(std::string bytes);

// Without the blanks, line ends and no-break spaces at either end.
std::string_view trim(std::string_view text);

// Only ASCII letters change.
std::string lower_case(std::string_view text);

// The finite decimal number that the whole text spells, blanks aside: "3", "-.5", "+1e3", also with a typographic
// minus sign. Nothing for anything else, NaN and infinity included.
std::optional<double> parse_number(std::string_view text);

// The same, rounded once to single precision. Going through a double would round twice, and can miss by one bit.
std::optional<float> parse_single(std::string_view text);

}  // namespace crowdcheck
