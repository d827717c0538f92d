#include "base/text/typography.h"

#include <array>
#include <initializer_list>
#include <utility>

namespace crowdcheck {
namespace {

size_t matching_prefix_bytes(std::string_view text, std::initializer_list<std::string_view> signs) {
  for (const std::string_view sign : signs) {
    if (text.starts_with(sign)) return sign.size();
  }
  return 0;
}

}  // namespace

size_t typographic_space_bytes(std::string_view text) {
  return matching_prefix_bytes(text, {"\u00A0", "\u2007", "\u2009", "\u202F"});
}

size_t typographic_minus_bytes(std::string_view text) {
  return matching_prefix_bytes(text, {"\u2212", "\u2013", "\u2010", "\u2011"});
}

std::string with_plain_signs(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    if (const size_t size = typographic_space_bytes(text) + typographic_minus_bytes(text); size > 0) {
      plain += typographic_space_bytes(text) > 0 ? ' ' : '-';
      text.remove_prefix(size);
    } else {
      plain += text.front();
      text.remove_prefix(1);
    }
  }
  return plain;
}

std::string_view without_curly_quotes(std::string_view text) {
  constexpr auto kQuotes = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"“", "”"}, {"‘", "’"}, {"„", "“"}, {"„", "”"}, {"”", "”"}, {"‚", "‘"}});
  if (!text.starts_with('\xE2')) return text;
  for (const auto& [open, close] : kQuotes) {
    if (text.starts_with(open) && text.substr(open.size()).ends_with(close)) {
      return text.substr(open.size(), text.size() - open.size() - close.size());
    }
  }
  return text;
}

}  // namespace crowdcheck
