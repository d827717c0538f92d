// Telling text in other code pages from Windows-1252. A title, a comment or a column that nobody reads may be in any
// of them, so decoding only marks such words, and whoever needs one refuses it.
#pragma once

#include <string_view>

#include "base/error.h"

namespace crowdcheck {

// What decode_text() gives for such a word.
inline constexpr std::string_view kUnreadable = "\uFFFD\uFFFD";

// How many bytes from `at`, where UTF-8 failed, are plainly no Western text. 0 if they may be.
size_t foreign_bytes(std::string_view bytes, size_t at);

bool is_readable(std::string_view text);

// Throws Error, with the cure, unless the text is readable.
void require_readable(std::string_view text, const SourcePosition& where);

}  // namespace crowdcheck
