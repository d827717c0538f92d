#include "io/weights_info.h"

#include <filesystem>
#include <fstream>

#include "io/files.h"
#include "models/learned/weights.h"

namespace crowdcheck::io {
namespace {

// The length of a header that is under 4 GiB ends in zeros, and then comes its brace.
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
