#include "report/common/markup.h"

#include <algorithm>

#include "base/text/text.h"

namespace crowdcheck::report {

std::string escape_markup(std::string_view text) {
  const auto is_control = [](char byte) { return static_cast<unsigned char>(byte) < ' ' && byte != '\n'; };
  std::string plain(text);
  std::ranges::replace_if(plain, is_control, ' ');
  plain = decode_text(plain).value_or("?");
  for (const std::string_view forbidden : {"\uFFFE", "\uFFFF"}) {
    for (size_t at = plain.find(forbidden); at != std::string::npos; at = plain.find(forbidden, at)) {
      plain.replace(at, forbidden.size(), "\uFFFD");
    }
  }
  std::string escaped;
  for (const char byte : plain) {
    const bool is_special = is_control(byte) || std::string_view("<>&\"'").find(byte) != std::string_view::npos;
    escaped += is_special ? "&#" + std::to_string(is_control(byte) ? ' ' : byte) + ';' : std::string(1, byte);
  }
  return escaped;
}

std::string truncate_utf8(std::string_view text, size_t max_bytes) {
  if (text.size() <= max_bytes) return std::string(text);
  while (max_bytes > 0 && (static_cast<unsigned char>(text[max_bytes]) & 0xC0U) == 0x80U) --max_bytes;
  return std::string(text.substr(0, max_bytes)) + "...";
}

}  // namespace crowdcheck::report
