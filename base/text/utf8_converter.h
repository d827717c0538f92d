// Converts text in a known encoding to UTF-8, with iconv.
#pragma once

#include <iconv.h>

#include <optional>
#include <string>
#include <string_view>

namespace crowdcheck {

class Utf8Converter {
 public:
  // Takes iconv's name of the encoding. Throws std::system_error if the system does not have it.
  explicit Utf8Converter(const char* encoding);
  Utf8Converter(const Utf8Converter&) = delete;
  Utf8Converter& operator=(const Utf8Converter&) = delete;
  ~Utf8Converter();

  // Returns nothing if the bytes are not valid in the encoding.
  std::optional<std::string> convert(std::string_view bytes);

 private:
  iconv_t converter_;
};

}  // namespace crowdcheck
