// The key `weights`, of the model or of a person or crowd.
#include "models/learned/weights.h"

#include "io/files.h"
#include "io/scene/sections.h"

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

}  // namespace crowdcheck::io
