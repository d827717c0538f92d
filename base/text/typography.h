// Undoes the changes that word processors and file systems make to plain text.
#pragma once

#include <string>
#include <string_view>

namespace crowdcheck {

// These return the length in bytes of the no-break or thin space, or of the minus sign or dash, that the text starts
// with. They return 0 if there is none.
size_t typographic_space_bytes(std::string_view text);
size_t typographic_minus_bytes(std::string_view text);

// Replaces those characters with ' ' and '-'.
std::string with_plain_signs(std::string_view text);

// Removes a pair of typographic quotes that encloses the whole text.
std::string_view without_curly_quotes(std::string_view text);

// The first joins each letter and the combining accents after it into one character, by Unicode's canonical
// composition. The second does the reverse. Both keep bytes that are not UTF-8.
std::string with_composed_accents(std::string text);
std::string with_decomposed_accents(std::string_view text);

}  // namespace crowdcheck
