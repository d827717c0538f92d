// Reads the weights that a scene names: under `weights`, for the model, a person or a crowd, and under `detector`.
#include "models/learned/weights.h"

#include "io/files/files.h"
#include "io/scene/sections/sections.h"
#include "models/sensing/anomaly/anomaly_detector.h"

namespace crowdcheck::io {

std::shared_ptr<const Weights> read_named_weights(const YamlNode& node, const std::filesystem::path& folder) {
  const std::string name = node.single_line();
  // A path from the command line is relative to the working directory.
  const std::string path = node.is_overridden ? name : (folder / name).string();
  try {
    if (name.starts_with(kBuiltInPrefix)) return built_in_weights(name.substr(kBuiltInPrefix.size()));
    return std::make_shared<const Weights>(parse_weights(path, read_binary(path)));
  } catch (const Error& error) {
    throw Error(node.where, error.what());
  }
}

std::shared_ptr<const Weights> read_detector(const YamlNode& node, const std::filesystem::path& folder) {
  std::shared_ptr<const Weights> weights = read_named_weights(node, folder);
  try {
    const sensing::AnomalyDetector trial(weights);  // This validates the weights while an error can still name a line.
  } catch (const Error& error) {
    throw Error(node.where, error.what());
  }
  return weights;
}

}  // namespace crowdcheck::io
