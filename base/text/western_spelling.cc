#include "base/text/western_spelling.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <string>

#include "base/text/utf8.h"

namespace crowdcheck {
namespace {

bool is_high_byte(unsigned char byte) { return byte >= 0x80; }
bool is_ascii_letter(unsigned char byte) { return (byte | 0x20U) >= 'a' && (byte | 0x20U) <= 'z'; }
bool is_western_quote(unsigned char byte) { return byte >= 0x91 && byte <= 0x94; }

// True for punctuation, and for the accented letters that Western text does put side by side.
bool comes_in_western_runs(char byte) {
  constexpr std::string_view kBytes =
      "\x80\x84\x85\x91\x92\x93\x94\x95\x96\x97\xA0\xAB\xB0\xB1\xB2\xB3\xB5\xB7\xBB"
      "\xC4\xC5\xC6\xC9\xD6\xD8\xDC\xDF\xE4\xE5\xE6\xE9\xF6\xF8\xFC";
  return kBytes.find(byte) != std::string_view::npos;
}

// True for the accented letters that are a word by themselves, such as the French "à", in either case.
bool is_one_letter_word(unsigned char byte) {
  return std::string_view("\xE0\xE1\xE5\xE8\xE9\xED\xF3\xF4\xFA").find(static_cast<char>(byte | 0x20U)) !=
         std::string_view::npos;
}

// Kana and the common kanji are pairs whose first byte is punctuation in Windows-1252, and whose second may be ASCII.
size_t shift_jis_bytes(std::string_view bytes) {
  size_t size = 0;
  bool may_be_quoted = true;  // Western text such as “I’m consists of such pairs too.
  for (; size + 1 < bytes.size(); size += 2) {
    const auto first = static_cast<unsigned char>(bytes[size]);
    const auto second = static_cast<unsigned char>(bytes[size + 1]);
    if (first < 0x81 || first > 0x98 || second < 0x40) break;
    may_be_quoted = may_be_quoted && (is_western_quote(first) || first == 0x84 || first == 0x85 || first >= 0x95) &&
                    (!is_high_byte(second) || comes_in_western_runs(bytes[size + 1]));
    if (may_be_quoted && size > 16) break;
  }
  const bool ends_word = size == bytes.size() || !is_ascii_letter(bytes[size]);
  const bool is_one_kanji = size == 2 && is_high_byte(bytes[1]) && !is_one_letter_word(bytes[1]) &&
                            (bytes.size() == 2 || !is_high_byte(bytes[2]));
  return (size >= 4 || is_one_kanji) && ends_word && !may_be_quoted ? size : 0;
}

// Western words have their accented letters among ASCII ones, and the words of other alphabets have no ASCII letters.
size_t other_alphabet_bytes(std::string_view bytes, size_t at) {
  constexpr size_t kFarthestLook = 16;
  size_t begin = at;
  size_t end = at;
  while (begin > 0 && at - begin < kFarthestLook && is_high_byte(bytes[begin - 1])) --begin;
  while (end < bytes.size() && end - at < kFarthestLook && is_high_byte(bytes[end])) ++end;
  const std::string_view run = bytes.substr(begin, end - begin);
  const auto letters = std::ranges::count_if(
      run, [](unsigned char byte) { return byte >= 0xC0 || !comes_in_western_runs(static_cast<char>(byte)); });
  const bool in_word =
      (begin > 0 && is_ascii_letter(bytes[begin - 1])) || (end < bytes.size() && is_ascii_letter(bytes[end]));
  // Of two accented letters alone, only "çà" and Icelandic words such as "þú" are Western.
  const bool is_two_letter_word = !in_word && run.size() == 2 && static_cast<unsigned char>(run[0]) >= 0xB0 &&
                                  static_cast<unsigned char>(run[1]) >= 0xC0 && letters == 2 &&
                                  std::string_view("\xC7\xE7\xDE\xFE\xBF").find(run[0]) == std::string_view::npos;
  if ((letters < (in_word ? 5 : 3) && !is_two_letter_word) || std::ranges::all_of(run, comes_in_western_runs)) return 0;
  while (end < bytes.size() && is_high_byte(bytes[end])) ++end;
  return end - at;
}

// A pattern is a sequence of sets of characters, separated by blanks. Besides lower-case letters and symbols, a set
// may hold these classes: L is any letter, V a vowel, C a consonant, N any character that is not ASCII, S a symbol that
// seldom touches a letter, and _ the edge of a word or any other character that is no letter. Each comment gives the
// letters that were meant, and an example as it is misread.
// clang-format off
constexpr auto kMisreadPatterns = std::to_array<std::u32string_view>({
    U"S N", U"N S", U"L S³¿¡±©„‚” L", U"–—• L –—‘“",                         // Any: —é–Ø for 鈴木
    U"³£¹¥¯¼¾ªº¦¶ L L", U"L L V ³£¿¶",                                       // ł ą ż ľ ş: £ukasz, Micha³
    U"Vj œ", U"_ œ clmprw", U"L Ÿ L",                                        // ś ź: Wiœniewski, WoŸniak
    U"V ñ _sk", U"ñ c z",                                                    // ń: Zieliñski
    U"j ê C", U"ê bdk C", U"ê k V", U"ê ³", U"ê c iz", U"w ê",               // ę: Jêdrzej
    U"aeiouy æ _k",                                                          // ć: Babiæ
    U"è aeouáéíýk", U"áíé è", U"_n è i", U"L L ai è _", U"è n i k",          // č: Kuèera, Kovaè
    U"bdmnptv ì L",                                                          // ě: Vìra
    U"aiouyáéíýì ø", U"ø áí", U"e ø ei", U"ø e j", U"_ p ø e", U"d ø i cš",  // ř: Jiøí, Ondøej
    U"ù L",                                                                  // ů: Rùžena
    U"aeouáíýì ò", U"ò aeouáð",                                              // ň ņ: Soòa
    U"C ï aeou_", U"á ï",                                                    // ď: Láïa
    U"õ _", U"yz õ", U"z û", U"L L C û ns",                                  // ő ű ū: Gergõ, Szûcs
    U"ã bcdfglmnprtvþº", U"c ã _",                                           // ă: Cãtãlin
    U"_n ð L", U"ð l u _",                                                   // đ ğ: Anðela
    U"þ _", U"aeiouý þ", U"_ þ ae h",                                        // ş ţ: Barýþ
    U"yç ý", U"ý ç", U"_ ý bls",                                             // ı İ: Yýlmaz
});
// clang-format on

bool is_in_set(char32_t character, std::u32string_view set) {
  constexpr std::u32string_view kVowels = U"aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüý";
  constexpr std::u32string_view kRareSymbols = U"ˆ†‡˜¢£¤¥¦¨¬¯¶¸¹¼¾÷";
  const auto is_in = [&](std::u32string_view members) { return members.find(character) != std::u32string_view::npos; };
  const auto has_class = [&](char32_t name) { return set.find(name) != std::u32string_view::npos; };
  if (is_in(set) || (has_class('N') && character >= 0x80)) return true;
  const utf8proc_category_t category = utf8proc_category(static_cast<int32_t>(character));
  if (category != UTF8PROC_CATEGORY_LL && category != UTF8PROC_CATEGORY_LU) {
    return has_class('_') || (has_class('S') && is_in(kRareSymbols));
  }
  return has_class('L') || has_class(is_in(kVowels) ? 'V' : 'C');
}

bool starts_with_pattern(std::u32string_view text, std::u32string_view pattern) {
  for (const char32_t character : text) {
    const std::u32string_view set = pattern.substr(0, pattern.find(' '));
    if (!is_in_set(character, set)) return false;
    if (set.size() == pattern.size()) return true;
    pattern.remove_prefix(set.size() + 1);
  }
  return false;
}

}  // namespace

size_t non_latin_bytes(std::string_view word, size_t at) {
  const bool starts_word = at == 0 || !is_ascii_letter(word[at - 1]);
  const size_t japanese = starts_word ? shift_jis_bytes(word.substr(at)) : 0;
  return japanese > 0 ? japanese : other_alphabet_bytes(word, at);
}

bool has_western_spelling(std::string_view word) {
  std::u32string text = U"_";
  while (!word.empty()) {
    const CodePoint next = first_code_point(word);
    // Ÿ keeps its case, because only the capital is a misread ź.
    text += static_cast<char32_t>(next.value == U'Ÿ' ? next.value : utf8proc_tolower(next.value));
    word.remove_prefix(next.bytes);
  }
  text += '_';
  for (std::u32string_view rest = text; !rest.empty(); rest.remove_prefix(1)) {
    const auto matches = [&](std::u32string_view pattern) { return starts_with_pattern(rest, pattern); };
    if (std::ranges::any_of(kMisreadPatterns, matches)) return false;
  }
  return true;
}

}  // namespace crowdcheck
