#include "base/code_page.h"

#include <algorithm>

namespace crowdcheck {
namespace {

bool is_high_byte(unsigned char byte) { return byte >= 0x80; }
bool is_plain_letter(unsigned char byte) { return (byte | 0x20U) >= 'a' && (byte | 0x20U) <= 'z'; }
bool is_western_quote(unsigned char byte) { return byte >= 0x91 && byte <= 0x94; }

// Punctuation, and the letters that Western text does put in a row.
bool comes_in_western_runs(char byte) {
  constexpr std::string_view kBytes =
      "\x80\x84\x85\x91\x92\x93\x94\x95\x96\x97\xA0\xAB\xB0\xB1\xB2\xB3\xB5\xB7\xBB"
      "\xC4\xC5\xC6\xC9\xD6\xD8\xDC\xDF\xE4\xE5\xE6\xE9\xF6\xF8\xFC";
  return kBytes.find(byte) != std::string_view::npos;
}

// Kana and the common kanji are pairs whose first byte is punctuation in Windows-1252, and whose second may be ASCII.
size_t shift_jis_bytes(std::string_view bytes) {
  size_t size = 0;
  bool may_be_quoted = true;  // As “I’m is.
  for (; size + 1 < bytes.size(); size += 2) {
    const auto first = static_cast<unsigned char>(bytes[size]);
    const auto second = static_cast<unsigned char>(bytes[size + 1]);
    if (first < 0x81 || first > 0x98 || second < 0x40) break;
    may_be_quoted = may_be_quoted && (is_western_quote(first) || first == 0x84 || first == 0x85 || first >= 0x95) &&
                    (!is_high_byte(second) || comes_in_western_runs(bytes[size + 1]));
    if (may_be_quoted && size > 16) break;
  }
  const bool ends_word = size == bytes.size() || !is_plain_letter(bytes[size]);
  return size >= 4 && ends_word && !may_be_quoted ? size : 0;
}

// Western words have their accented letters among plain ones; the words of other alphabets have no plain ones.
size_t alphabet_bytes(std::string_view bytes, size_t at) {
  constexpr size_t kFarthestLook = 16;
  size_t begin = at;
  size_t end = at;
  while (begin > 0 && at - begin < kFarthestLook && is_high_byte(bytes[begin - 1])) --begin;
  while (end < bytes.size() && end - at < kFarthestLook && is_high_byte(bytes[end])) ++end;
  const std::string_view run = bytes.substr(begin, end - begin);
  const auto letters = std::ranges::count_if(
      run, [](unsigned char byte) { return byte >= 0xC0 || !comes_in_western_runs(static_cast<char>(byte)); });
  const bool in_word =
      (begin > 0 && is_plain_letter(bytes[begin - 1])) || (end < bytes.size() && is_plain_letter(bytes[end]));
  if (letters < (in_word ? 5 : 3) || std::ranges::all_of(run, comes_in_western_runs)) return 0;
  while (end < bytes.size() && is_high_byte(bytes[end])) ++end;
  return end - at;
}

}  // namespace

size_t foreign_bytes(std::string_view bytes, size_t at) {
  const bool starts_word = at == 0 || !is_plain_letter(bytes[at - 1]);
  const size_t japanese = starts_word ? shift_jis_bytes(bytes.substr(at)) : 0;
  return japanese > 0 ? japanese : alphabet_bytes(bytes, at);
}

bool is_readable(std::string_view text) { return text.find(kUnreadable) == std::string_view::npos; }

void require_readable(std::string_view text, const SourcePosition& where) {
  if (is_readable(text)) return;
  throw Error(where,
              "this text is in a code page other than Windows-1252, and the file does not say which; save it as UTF-8 "
              "(in a spreadsheet, as 'CSV UTF-8')");
}

}  // namespace crowdcheck
