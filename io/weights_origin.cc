#include "io/weights_origin.h"

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "models/learned/learned_model.h"
#include "simulator/laws/force_law.h"
#include "simulator/potential_table.h"

namespace crowdcheck::io {

std::string recordings_text(std::span<const NamedDigest> recordings) {
  std::string text;
  for (const NamedDigest& recording : recordings) {
    std::string name = std::filesystem::path(recording.name).filename().string();
    std::ranges::replace(name, '\n', ' ');
    text.append(recording.digest).append(" ").append(name).append("\n");
  }
  return text;
}

std::vector<NamedDigest> recordings_learned(const Weights& weights) {
  std::vector<NamedDigest> recordings;
  if (!weights.metadata.contains("recordings")) return recordings;
  std::istringstream lines(weights.text("recordings"));
  for (NamedDigest one; std::getline(lines, one.digest, ' ') && std::getline(lines, one.name);) {
    recordings.push_back(one);
  }
  return recordings;
}

NamedDigest identify(const Weights& weights) { return {weights.name, digest_of(weights_bytes(weights))}; }

std::vector<std::shared_ptr<const Weights>> weights_in_use(const Scene& scene) {
  const SfmParameters& parameters = scene.parameters;
  if (is_learned_kind(scene.kind) || !parameters.law->abilities.uses_potential_table || !parameters.potential)
    return networks_of(scene);
  const std::string& name = parameters.potential->name();
  return {scene.weights ? scene.weights : built_in_weights(name.substr(kBuiltIn.size()))};
}

}  // namespace crowdcheck::io
