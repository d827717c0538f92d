#include "base/text/foreign_spelling.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <string>

#include "base/text/utf8.h"

namespace crowdcheck {
namespace {

bool is_among(char32_t character, std::u32string_view set) { return set.find(character) != std::u32string_view::npos; }

// Returns the letters in lower case, with '_' for every other character and at both ends. The numero sign counts as a
// letter. A small initial before a capital does not, because it is a misread sign, as "şC" is for "ºC".
std::u32string letters_between_edges(std::string_view word) {
  std::u32string letters = U"_";
  bool follows_small_initial = false;
  while (!word.empty()) {
    const CodePoint next = first_code_point(word);
    const utf8proc_category_t category = utf8proc_category(next.value);
    const bool is_small = category == UTF8PROC_CATEGORY_LL;
    const bool is_capital = category == UTF8PROC_CATEGORY_LU;
    if (is_capital && follows_small_initial) letters.back() = '_';
    follows_small_initial = is_small && letters.back() == '_';
    const bool is_letter = is_small || is_capital || category == UTF8PROC_CATEGORY_LO || next.value == U'№';
    letters += is_letter ? static_cast<char32_t>(utf8proc_tolower(next.value)) : U'_';
    word.remove_prefix(next.bytes);
  }
  return letters + U'_';
}

// A place in which a letter occurs. Besides letters, the two sets may hold V for any vowel, C for any consonant, and _
// for the edge of the word.
struct LetterPlace {
  std::u32string_view before;
  char32_t letter;
  std::u32string_view after;
};

// These are all the letters of Windows-1250 whose bytes mean something else in Windows-1252.
// clang-format off
constexpr auto kCentralEuropeanPlaces = std::to_array<LetterPlace>({
    // Polish
    {U"bcdfgijklłmnprstwzż", U'ą', U"C_"}, {U"Ci", U'ę', U"bcćdgklłpsśtzźż_"},
    {U"VC_", U'ł', U"V"}, {U"V", U'ł', U"C_"}, {U"bdgksz", U'ł', U"C_"}, {U"V", U'ń', U"C_"},
    {U"VC", U'ś', U"C_"}, {U"_", U'ś', U"C"}, {U"VC", U'ź', U"C_"}, {U"_", U'ź', U"C"},
    {U"VC", U'ż', U"VC_"}, {U"_", U'ż', U"Vbmr"},
    // Czech and Slovak
    {U"VC_", U'č', U"Vk"}, {U"aeouyáéíýě_", U'č', U"C"}, {U"Vnr", U'č', U"_"}, {U"i", U'č', U"n"}, {U"r", U'č', U"m"},
    {U"VC_", U'ď', U"aouá"}, {U"V", U'ď', U"k_"}, {U"bdfmnptv", U'ě', U"VC_"},
    {U"VC_", U'ň', U"aouá"}, {U"V", U'ň', U"C_"}, {U"C", U'ů', U"C_"},
    {U"Vbdfhkmptvz_", U'ř', U"aeiouáéíů"}, {U"V", U'ř', U"C_"}, {U"VC_", U'ľ', U"V"}, {U"V", U'ľ', U"C_"},
    {U"hk", U'ĺ', U"b"}, {U"t", U'ĺ', U"cp"}, {U"d", U'ĺ', U"hž"}, {U"mv", U'ĺ', U"č"},
    {U"hv", U'ŕ', U"bšt"}, {U"k", U'ŕ', U"čdm"}, {U"t", U'ŕ', U"ňp"},
    // Croatian, whose ć is Polish too
    {U"VC_", U'ć', U"Vw"}, {U"V", U'ć', U"C_"}, {U"jrśź", U'ć', U"_"}, {U"VC_", U'đ', U"V"}, {U"V", U'đ', U"_"},
    // Hungarian
    {U"C", U'ő', U"Ci_"}, {U"_", U'ő', U"C"}, {U"C", U'ű', U"C_"}, {U"_", U'ű', U"C"},
    // Romanian
    {U"Ciu", U'ă', U"Ciu_"}, {U"VC_", U'ş', U"Vct"}, {U"V", U'ş', U"C_"}, {U"VC_", U'ţ', U"V"}, {U"Vn", U'ţ', U"_"},
});
// clang-format on

// The accented letters of Polish, of Czech and Slovak, of Croatian and Slovene, of Hungarian, and of Romanian.
constexpr auto kCentralEuropeanAlphabets =
    std::to_array<std::u32string_view>({U"ąćęłńóśźż", U"áäčďéěíĺľňóôŕřšťúůýž", U"čćđšž", U"áéíóöőúüű", U"ăâîşţ"});

bool fits_place(char32_t character, std::u32string_view set) {
  if (is_among(character, set)) return true;
  return character != '_' && is_among(is_among(character, U"aeiouyáâäăąéęěíîóôöőúüůűý") ? 'V' : 'C', set);
}

}  // namespace

bool has_central_european_spelling(std::string_view word) {
  const std::u32string letters = letters_between_edges(word);
  bool differs = false;
  for (size_t at = 1; at + 1 < letters.size(); ++at) {
    if (std::ranges::count(kCentralEuropeanPlaces, letters[at], &LetterPlace::letter) == 0) continue;
    differs = true;
    const auto fits = [&](const LetterPlace& place) {
      return place.letter == letters[at] && fits_place(letters[at - 1], place.before) &&
             fits_place(letters[at + 1], place.after);
    };
    if (std::ranges::none_of(kCentralEuropeanPlaces, fits)) return false;
  }
  return differs && std::ranges::any_of(kCentralEuropeanAlphabets, [&](std::u32string_view alphabet) {
           return std::ranges::all_of(letters, [&](char32_t one) { return one < 0x80 || is_among(one, alphabet); });
         });
}

bool has_cyrillic_spelling(std::string_view word) {
  const auto is_cyrillic = [](char32_t one) { return (one >= U'а' && one <= U'я') || one == U'ё' || one == U'№'; };
  const std::u32string letters = letters_between_edges(word);
  std::u32string cyrillic;
  for (size_t at = 1; at + 1 < letters.size(); ++at) {
    if (!is_cyrillic(letters[at])) continue;
    for (const char32_t neighbour : {letters[at - 1], letters[at + 1]}) {
      if (neighbour != '_' && !is_cyrillic(neighbour)) return false;
    }
    cyrillic += letters[at];
  }
  // A lone Ч has the byte of the multiplication sign, and a lone ч that of the division sign.
  if (cyrillic.empty() || cyrillic == U"ч" || is_among(cyrillic.front(), U"йъыь")) return false;
  return cyrillic.size() <= 2 || cyrillic.find_first_of(U"аеёиоуыэюя") != std::u32string::npos;
}

bool has_japanese_spelling(std::string_view word) {
  const auto is_kana_or_kanji = [](char32_t one) { return one >= 0x3040 && one <= 0x9FFF; };
  std::u32string letters = letters_between_edges(word);
  std::erase(letters, U'_');
  return !letters.empty() && std::ranges::all_of(letters, is_kana_or_kanji);
}

}  // namespace crowdcheck
