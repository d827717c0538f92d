// Tests whether a word is plausible in the languages of Windows-1250, Windows-1251 or Shift-JIS.
//
// These rules are the counterpart of base/text/western_spelling.h. A word that passes both has two readings, and only
// its author knows which is right. They decide about a warning and never about how a text is decoded. Each function
// takes the UTF-8 that the word gives in its code page, and returns false for a word that has no letter which
// Windows-1252 would read differently.
#pragma once

#include <string_view>

namespace crowdcheck {

// The accented letters must all be of one language, and each must stand where that language puts it.
bool has_central_european_spelling(std::string_view word);

// No Cyrillic letter may touch a Latin one. The word may be a single letter, as the name of a gate often is.
bool has_cyrillic_spelling(std::string_view word);

// The word must consist of kana and kanji.
bool has_japanese_spelling(std::string_view word);

}  // namespace crowdcheck
