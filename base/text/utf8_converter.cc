#include "base/text/utf8_converter.h"

#include <array>
#include <cerrno>
#include <cstdint>
#include <system_error>

namespace crowdcheck {

Utf8Converter::Utf8Converter(const char* encoding) : converter_(iconv_open("UTF-8", encoding)) {
  if (reinterpret_cast<intptr_t>(converter_) == -1) throw std::system_error(errno, std::generic_category(), encoding);
}

Utf8Converter::~Utf8Converter() { iconv_close(converter_); }

std::optional<std::string> Utf8Converter::convert(std::string_view bytes) {
  std::string text;
  std::array<char, 4096> chunk{};
  char* in = const_cast<char*>(bytes.data());  // iconv() only reads it.
  for (size_t in_left = bytes.size(); in_left != 0;) {
    const size_t before = in_left;
    char* out = chunk.data();
    size_t out_left = chunk.size();
    iconv(converter_, &in, &in_left, &out, &out_left);
    if (in_left == before) return std::nullopt;
    text.append(chunk.data(), out);
  }
  return text;
}

}  // namespace crowdcheck
