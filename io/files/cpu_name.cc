#include "io/files/cpu_name.h"

#include "base/text/text.h"
#include "io/files/files.h"

namespace crowdcheck::io {

std::optional<std::string> cpu_name() {
  std::string text;
  try {
    text = read_source("/proc/cpuinfo")->text;
  } catch (const Error&) {
    return std::nullopt;
  }
  const size_t colon = text.find(':', text.find("model name"));
  if (colon == std::string::npos) return std::nullopt;
  return std::string(trim(std::string_view(text).substr(colon + 1, text.find('\n', colon) - colon - 1)));
}

}  // namespace crowdcheck::io
