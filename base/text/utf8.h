// Reads and writes the code points of UTF-8 text, with utf8proc.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace crowdcheck {

constexpr bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }

struct CodePoint {
  int32_t value = -1;  // Negative for a byte that is not valid UTF-8.
  size_t bytes = 1;

  [[nodiscard]] bool is_valid() const { return value >= 0; }
};

// The text must not be empty.
CodePoint first_code_point(std::string_view text);

void append_code_point(int32_t value, std::string& text);

bool is_valid_utf8(std::string_view bytes);

}  // namespace crowdcheck
