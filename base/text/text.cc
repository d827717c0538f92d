#include "base/text/text.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <system_error>
#include <utility>

#include "base/text/code_page.h"
#include "base/text/typography.h"
#include "base/text/utf8.h"
#include "base/text/utf8_converter.h"

namespace crowdcheck {
namespace {

constexpr std::string_view kByteOrderMark = "\uFEFF";

// Returns null unless the bytes are UTF-16. Without a byte-order mark, UTF-16 is recognised by the zero that is the
// upper byte of every Latin character.
const char* utf16_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  bytes = bytes.substr(0, 4096);
  std::array<size_t, 2> zeros = {0, 0};
  for (size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (4 * zeros[1] > bytes.size()) return "UTF-16LE";
  if (4 * zeros[0] > bytes.size()) return "UTF-16BE";
  return nullptr;
}

void unify_line_ends(std::string& text) {
  size_t out = text.find('\r');
  if (out == std::string::npos) return;
  for (size_t in = out; in < text.size(); ++in) {
    if (text[in] != '\r') {
      text[out++] = text[in];
      continue;
    }
    // Python's csv module writes "\r\r\n" on Windows unless it is told not to.
    if (text.compare(in, 3, "\r\r\n") == 0) ++in;
    if (text.compare(in, 2, "\r\n") == 0) ++in;
    text[out++] = '\n';
  }
  text.resize(out);
}

std::string ambiguity_warning(std::string_view name, std::string_view bytes, const AmbiguousWord& word) {
  std::string before(bytes.substr(0, word.offset));
  unify_line_ends(before);
  return fmt::format(
      "{}:{}: the file is read as Windows-1252, which gives '{}', but in {} that is '{}'; save it as UTF-8 (in a "
      "spreadsheet, as 'CSV UTF-8')",
      name, 1 + std::ranges::count(before, '\n'), word.reading, word.other_code_page, word.other_reading);
}

std::optional<std::string> to_utf8(std::string_view name, std::string bytes, std::string& warning) {
  if (const char* encoding = utf16_encoding(bytes)) return Utf8Converter(encoding).convert(bytes);
  if (is_valid_utf8(bytes)) return bytes;
  std::optional<DecodedCodePage> decoded = decode_code_page(bytes);
  if (!decoded) return std::nullopt;
  if (decoded->first_ambiguous_word) warning = ambiguity_warning(name, bytes, *decoded->first_ambiguous_word);
  return std::move(decoded->text);
}

// Text that is copied from a Markdown page often comes with its code fence. The line of the opening fence is emptied
// and not removed, so that messages give the right line numbers.
void remove_markdown_fence(std::string& text) {
  constexpr std::string_view kFence = "\n```";
  const size_t close = text.find_last_not_of("` \t\n") + 1;
  if (close == 0 || text.find(kFence, close) == std::string::npos) return;
  const size_t open = text.starts_with(kFence.substr(1)) ? 0 : text.find(kFence) + 1;
  if (open > close) return;
  text.resize(text.find(kFence, close) + 1);
  text.erase(open, text.find('\n', open) - open);
}

bool is_ascii_blank(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

template <typename Real>
std::optional<Real> parse_real(std::string_view text) {
  text = trim(text);
  std::string plain;
  if (!std::ranges::all_of(text, is_ascii)) text = plain = with_plain_signs(text);
  const Real sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || text.front() == '-') return std::nullopt;
  Real value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return sign * value;
}

}  // namespace

std::optional<std::string> decode_text(std::string bytes) {
  std::optional<DecodedFile> decoded = decode_file("", std::move(bytes));
  if (!decoded) return std::nullopt;
  return std::move(decoded->text);
}

std::optional<DecodedFile> decode_file(std::string_view name, std::string bytes) {
  std::string warning;
  std::optional<std::string> text = to_utf8(name, std::move(bytes), warning);
  if (!text) return std::nullopt;
  text = with_composed_accents(std::move(*text));
  while (text->starts_with(kByteOrderMark)) text->erase(0, kByteOrderMark.size());
  if (text->ends_with('\x1A')) text->pop_back();  // DOS's `copy` appends this end-of-file mark.
  unify_line_ends(*text);
  remove_markdown_fence(*text);
  const auto is_control = [](char byte) { return static_cast<unsigned char>(byte) < ' ' && !is_ascii_blank(byte); };
  if (std::ranges::any_of(*text, is_control)) return std::nullopt;
  return DecodedFile{std::move(*text), std::move(warning)};
}

std::string_view trim(std::string_view text) {
  constexpr std::array<std::string_view, 6> kWideBlanks = {"\u00A0", "\u2007", "\u2009",
                                                           "\u202F", "\u200B", kByteOrderMark};
  for (size_t before = 0; text.size() != before;) {
    while (!text.empty() && is_ascii_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_ascii_blank(text.back())) text.remove_suffix(1);
    if (text.empty() || (is_ascii(text.front()) && is_ascii(text.back()))) break;
    before = text.size();
    for (const std::string_view blank : kWideBlanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const CodePoint next = first_code_point(text);
    if (next.is_valid()) {
      append_code_point(utf8proc_tolower(next.value), result);
    } else {
      result += text.front();
    }
    text.remove_prefix(next.bytes);
  }
  return result;
}

std::optional<double> parse_number(std::string_view text) { return parse_real<double>(text); }

std::optional<float> parse_float(std::string_view text) { return parse_real<float>(text); }

}  // namespace crowdcheck
