#include "io/weights/weights_file.h"

#include <filesystem>
#include <fstream>

#include "io/files/files.h"
#include "models/learned/weights.h"

namespace crowdcheck::io {
namespace {

// The file begins with its header's length in eight little-endian bytes. For a header under 4 GiB the last four are
// zero, and the header's opening brace follows.
constexpr size_t kWeightsSignatureOffset = 4;
constexpr std::string_view kWeightsSignature("\0\0\0\0{", 5);

}  // namespace

bool has_weights_signature(std::string_view bytes) {
  return bytes.size() > kWeightsSignatureOffset && bytes.substr(kWeightsSignatureOffset).starts_with(kWeightsSignature);
}

bool looks_like_weights(const std::string& path) {
  if (path.starts_with(kBuiltInPrefix) || path.ends_with(".safetensors")) return true;
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path, unknown)) return false;
  std::string start(kWeightsSignatureOffset + kWeightsSignature.size(), ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return has_weights_signature(start);
}

Weights read_weights(const std::string& path) {
  if (path.starts_with(kBuiltInPrefix)) return *built_in_weights(path.substr(kBuiltInPrefix.size()));
  return parse_weights(path, read_binary(path));
}

}  // namespace crowdcheck::io
