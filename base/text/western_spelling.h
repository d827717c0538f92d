// Tests whether a word can be Western European text, which is what Windows-1252 is for.
//
// A statistical detector needs many words, and a table of tracks may have a single name that is not ASCII. These rules
// need only one word. They look for what another code page becomes when it is read as Windows-1252.
#pragma once

#include <string_view>

namespace crowdcheck {

// Counts the bytes, from offset `at` of `word`, that belong to a script other than Latin, such as Cyrillic or kanji.
// Returns 0 if the byte at `at` may be Western text.
size_t non_latin_bytes(std::string_view word, size_t at);

// Takes the UTF-8 that a word gives when it is read as Windows-1252. Returns false if it has a sequence of letters that
// Western languages avoid and that is common in misread Central European or Turkish, as "Jiøí" is for "Jiří".
bool has_western_spelling(std::string_view word);

}  // namespace crowdcheck
