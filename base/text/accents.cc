// Composes and decomposes accented letters, with utf8proc.
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "base/text/typography.h"
#include "base/text/utf8.h"

namespace crowdcheck {
namespace {

// This is only the composition step of NFC. All of NFC would also replace characters that have no accent, such as the
// variant kanji of Japanese family names, and so change ids and file names.
void append_composed(std::span<int32_t> code_points, std::string& text) {
  constexpr auto kOptions = static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE);
  const utf8proc_ssize_t count = utf8proc_normalize_utf32(code_points.data(), std::ssize(code_points), kOptions);
  for (const int32_t value : code_points.first(static_cast<size_t>(count))) append_code_point(value, text);
}

// Returns the character unchanged if composing its parts would not give it back.
std::string decomposed_character(std::string_view character) {
  const CodePoint code_point = first_code_point(character);
  if (!code_point.is_valid()) return std::string(character);
  std::array<int32_t, 4> parts{};  // No canonical decomposition is longer.
  const utf8proc_ssize_t count =
      utf8proc_decompose_char(code_point.value, parts.data(), parts.size(), UTF8PROC_DECOMPOSE, nullptr);
  std::string decomposed;
  for (ptrdiff_t k = 0; k < std::min(count, std::ssize(parts)); ++k) {
    append_code_point(parts[static_cast<size_t>(k)], decomposed);
  }
  return with_composed_accents(decomposed) == character ? decomposed : std::string(character);
}

}  // namespace

std::string with_composed_accents(std::string text) {
  // Every combining character is U+0300 or above, so its first byte is at least 0xCC.
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0xCC; })) return text;
  std::string composed;
  composed.reserve(text.size());
  std::vector<int32_t> pending;  // The code points since the last one that cannot combine with what precedes it.
  for (std::string_view rest = text; !rest.empty();) {
    const CodePoint next = first_code_point(rest);
    if (next.bytes == 1) {
      append_composed(pending, composed);
      pending.clear();
    }
    if (next.is_valid()) {
      pending.push_back(next.value);
    } else {
      composed += rest.front();
    }
    rest.remove_prefix(next.bytes);
  }
  append_composed(pending, composed);
  return composed;
}

std::string with_decomposed_accents(std::string_view text) {
  std::string decomposed;
  while (!text.empty()) {
    const size_t bytes = first_code_point(text).bytes;
    decomposed += decomposed_character(text.substr(0, bytes));
    text.remove_prefix(bytes);
  }
  return decomposed;
}

}  // namespace crowdcheck
