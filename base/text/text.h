// Decodes text files in the forms in which people save them, and parses the numbers in them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace crowdcheck {

// Converts bytes to UTF-8 with "\n" line ends and composed accents, and removes a Markdown fence round the text. The
// input may be UTF-8 or UTF-16, with or without a byte-order mark, or a legacy code page (see base/text/code_page.h),
// with any line ends. Returns nothing if the bytes are not text.
std::optional<std::string> decode_text(std::string bytes);

struct DecodedFile {
  std::string text;
  std::string warning;  // It is empty unless a word would be another plausible word in another code page.
};

// Like decode_text(), for a file that messages call `name`.
std::optional<DecodedFile> decode_file(std::string_view name, std::string bytes);

// Removes blanks, line ends, and no-break and zero-width spaces from both ends.
std::string_view trim(std::string_view text);

// Converts the letters of any alphabet, so the length in bytes may change. Bytes that are not UTF-8 are kept.
std::string lower_case(std::string_view text);

// Parses a finite decimal number that makes up the whole text, apart from blanks: "3", "-.5", "+1e3", also with a
// typographic minus sign. Returns nothing for any other text, NaN and infinity included.
std::optional<double> parse_number(std::string_view text);

// Like parse_number(), but rounds once to single precision. Going through a double would round twice, and can be off by
// one bit.
std::optional<float> parse_float(std::string_view text);

}  // namespace crowdcheck
