#include "base/text/utf8.h"

#include <utf8proc.h>

#include <array>

namespace crowdcheck {

CodePoint first_code_point(std::string_view text) {
  int32_t value = -1;
  const utf8proc_ssize_t bytes =
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &value);
  return bytes > 0 ? CodePoint{value, static_cast<size_t>(bytes)} : CodePoint{};
}

void append_code_point(int32_t value, std::string& text) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  text.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(value, bytes.data()));
}

bool is_valid_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const CodePoint first = is_ascii(bytes.front()) ? CodePoint{bytes.front(), 1} : first_code_point(bytes);
    if (!first.is_valid()) return false;
    bytes.remove_prefix(first.bytes);
  }
  return true;
}

}  // namespace crowdcheck
