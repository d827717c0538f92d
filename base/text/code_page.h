// Reads text that is in a legacy code page, which a file does not name.
//
// Text is taken for Windows-1252 unless some of its words cannot be Western European (see
// base/text/western_spelling.h). In that case uchardet guesses the code page. Windows-1250, Windows-1251 and Shift-JIS
// are read if the guess rests on enough words. Otherwise the doubtful words are marked as unreadable. A title, a
// comment or an unused column may hold such a mark, so it is the reader of a name that refuses it.
//
// A word that is read as Windows-1252 may be plausible in one of those three code pages too (see
// base/text/foreign_spelling.h). The first such word is reported, so that the user can be warned.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/error.h"

namespace crowdcheck {

// This stands in decoded text for characters whose code page is unknown.
inline constexpr std::string_view kUnreadable = "\uFFFD\uFFFD";

// A word that has been read as Windows-1252, and that would be another plausible word in `other_code_page`.
struct AmbiguousWord {
  size_t offset = 0;  // In the bytes that were decoded.
  std::string reading;
  std::string other_reading;
  std::string_view other_code_page;
};

struct DecodedCodePage {
  std::string text;
  std::optional<AmbiguousWord> first_ambiguous_word = std::nullopt;
};

// Converts bytes that are not valid UTF-8 as a whole. Parts that are UTF-8 stay, because a file that has been through
// two editors has some of each. Returns nothing if a byte has no meaning in the code page.
std::optional<DecodedCodePage> decode_code_page(std::string_view bytes);

// Whether decoded text is free of kUnreadable.
bool is_readable(std::string_view text);

// Throws an Error that advises saving the file as UTF-8, unless the text is readable.
void require_readable(std::string_view text, const SourcePosition& where);

}  // namespace crowdcheck
