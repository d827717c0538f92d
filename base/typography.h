// What word processors and other systems make of plain text.
#pragma once

#include <string>
#include <string_view>

namespace crowdcheck {

// The bytes of the no-break or thin space, or of the minus sign or dash, that the text starts with; 0 if there is none.
size_t wide_blank_size(std::string_view text);
size_t wide_minus_size(std::string_view text);

// With ' ' and '-' for those.
std::string with_plain_signs(std::string_view text);

// What is inside, if the whole text is in typographic quotes.
std::string_view without_curly_quotes(std::string_view text);

// With one character for a letter and the combining accents after it, as Unicode's NFC has it, and the reverse. They
// know Latin, modern Greek, Cyrillic and kana.
std::string with_composed_accents(std::string text);
std::string with_decomposed_accents(std::string_view text);

}  // namespace crowdcheck
