// The `model` section. Its numbers are whatever sfm_parameter_table() lists.
#include <algorithm>

#include "io/scene/sections.h"
#include "models/crowd_model.h"

namespace crowdcheck::io {
namespace {

// The keys directly under `prefix`, which is empty or ends in a dot.
std::vector<std::string> parameter_keys(const std::string& prefix) {
  std::vector<std::string> keys;
  if (prefix.empty()) keys = {"kind", "law"};
  for (const ParameterInfo& info : sfm_parameter_table()) {
    if (!info.key.starts_with(prefix)) continue;
    const std::string_view rest = info.key.substr(prefix.size());
    const std::string_view key = rest.substr(0, rest.find('.'));
    if (std::ranges::count(keys, key) == 0) keys.emplace_back(key);
  }
  return keys;
}

void read_parameter(const YamlNode& node, const std::string& key, SfmParameters& parameters) {
  const std::span<const ParameterInfo> table = sfm_parameter_table();
  if (const auto info = std::ranges::find(table, key, &ParameterInfo::key); info != table.end()) {
    info->in(parameters) = node.number({info->least, info->most});
    return;
  }
  node.allow_keys(parameter_keys(key + "."));
  for (const YamlNode& entry : node.entries()) read_parameter(entry, key + "." + entry.key, parameters);
}

void read_noise(const YamlNode& node, SfmParameters& parameters) {
  if (node.kind != YamlNode::Kind::kMap && node.text != "none") node.refuse("'none' or a map such as {force: 0.1}");
  // A map that was written lists all the noise there is; --set on one source leaves the others as they were.
  if (!node.implied) parameters.noise.turn_off();
  if (node.kind == YamlNode::Kind::kMap) read_parameter(node, "noise", parameters);
}

}  // namespace

void read_model(const YamlNode& node, Scene& scene) {
  node.allow_keys(parameter_keys(""));
  for (const YamlNode& entry : node.entries()) {
    if (entry.key == "kind") {
      const std::vector<std::string> kinds = model_kinds();
      scene.kind = kinds[entry.choice(kinds)];
    } else if (entry.key == "law") {
      scene.parameters.law =
          static_cast<Law>(entry.choice(std::vector<std::string>(kLawNames.begin(), kLawNames.end())));
    } else if (entry.key == "noise") {
      read_noise(entry, scene.parameters);
    } else {
      read_parameter(entry, entry.key, scene.parameters);
    }
  }
}

}  // namespace crowdcheck::io
