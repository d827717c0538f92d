#include "io/weights_info.h"

#include <filesystem>
#include <fstream>

#include "io/files.h"
#include "models/learned/weights.h"

namespace crowdcheck::io {
namespace {

// The file begins with its header's length in eight little-endian bytes. For a header under 4 GiB the last four are
// zero, and the header's opening brace follows.
constexpr size_t kWeightsMarkAt = 4;
constexpr std::string_view kWeightsMark("\0\0\0\0{", 5);

}  // namespace

bool begins_as_weights(std::string_view bytes) {
  return bytes.size() > kWeightsMarkAt && bytes.substr(kWeightsMarkAt).starts_with(kWeightsMark);
}

bool is_meant_as_weights(const std::string& path) {
  if (path.starts_with(kBuiltIn) || path.ends_with(".safetensors")) return true;
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path, unknown)) return false;
  std::string start(kWeightsMarkAt + kWeightsMark.size(), ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return begins_as_weights(start);
}

Weights read_weights(const std::string& path) {
  if (path.starts_with(kBuiltIn)) return *built_in_weights(path.substr(kBuiltIn.size()));
  return parse_weights(path, read_binary(path));
}

}  // namespace crowdcheck::io
