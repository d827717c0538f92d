#include "io/weights/weights_provenance.h"

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "models/learned/learned_model.h"
#include "simulator/laws/force_law.h"
#include "simulator/laws/potential_table.h"

namespace crowdcheck::io {

std::string recordings_metadata_text(std::span<const NamedDigest> recordings) {
  std::string text;
  for (const NamedDigest& recording : recordings) {
    std::string name = std::filesystem::path(recording.name).filename().string();
    std::ranges::replace(name, '\n', ' ');
    text.append(recording.digest).append(" ").append(name).append("\n");
  }
  return text;
}

std::vector<NamedDigest> training_recordings_of(const Weights& weights) {
  std::vector<NamedDigest> recordings;
  if (!weights.metadata.contains("recordings")) return recordings;
  std::istringstream lines(weights.metadata_text("recordings"));
  for (NamedDigest one; std::getline(lines, one.digest, ' ') && std::getline(lines, one.name);) {
    recordings.push_back(one);
  }
  return recordings;
}

NamedDigest weights_digest(const Weights& weights) { return {weights.name, digest_of(serialise_weights(weights))}; }

std::vector<std::shared_ptr<const Weights>> weights_in_use(const Scene& scene) {
  const ModelParameters& parameters = scene.parameters;
  if (is_learned_kind(scene.kind) || !parameters.law->abilities.uses_potential_table || !parameters.potential)
    return networks_of(scene);
  const std::string& name = parameters.potential->name();
  return {scene.weights ? scene.weights : built_in_weights(name.substr(kBuiltInPrefix.size()))};
}

}  // namespace crowdcheck::io
