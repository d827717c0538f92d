// Reads the weights that a scene names: under `weights`, for the model, a person or a crowd, and under `detector`.
#include "models/learned/weights.h"

#include "io/files.h"
#include "io/scene/sections.h"
#include "models/sensing/detector.h"

namespace crowdcheck::io {

std::shared_ptr<const Weights> read_named_weights(const YamlNode& node, const std::filesystem::path& folder) {
  const std::string name = node.word();
  // A path from the command line is relative to the working directory.
  const std::string path = node.overridden ? name : (folder / name).string();
  try {
    if (name.starts_with(kBuiltIn)) return built_in_weights(name.substr(kBuiltIn.size()));
    return std::make_shared<const Weights>(parse_weights(path, read_binary(path)));
  } catch (const Error& error) {
    throw Error(node.where, error.what());
  }
}

std::shared_ptr<const Weights> read_detector(const YamlNode& node, const std::filesystem::path& folder) {
  std::shared_ptr<const Weights> weights = read_named_weights(node, folder);
  try {
    const sensing::Detector trial(weights);  // This validates the weights while an error can still name a line.
  } catch (const Error& error) {
    throw Error(node.where, error.what());
  }
  return weights;
}

}  // namespace crowdcheck::io
