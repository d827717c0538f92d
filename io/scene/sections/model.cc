// Reads the `model` section of a scene. Its numeric keys are those of model_parameter_table(). A value comes from the
// preset, unless a fitted file overrides it, and the section's own keys override both.
#include <algorithm>

#include "io/scene/fitted_file.h"
#include "io/scene/sections/sections.h"
#include "models/learned/potential.h"
#include "models/model_kinds.h"
#include "simulator/laws/table.h"
#include "simulator/scene/presets.h"

namespace crowdcheck::io {
namespace {

// Returns the keys directly under `prefix`, which is empty or ends in a dot.
std::vector<std::string> parameter_keys(const std::string& prefix) {
  std::vector<std::string> keys;
  if (prefix.empty()) keys = {"kind", "law"};
  for (const ParameterInfo& info : model_parameter_table()) {
    if (!info.key.starts_with(prefix)) continue;
    const std::string_view rest = info.key.substr(prefix.size());
    const std::string_view key = rest.substr(0, rest.find('.'));
    if (std::ranges::count(keys, key) == 0) keys.emplace_back(key);
  }
  return keys;
}

void read_parameter(const YamlNode& node, const std::string& key, ModelParameters& parameters) {
  const std::span<const ParameterInfo> table = model_parameter_table();
  if (const auto info = std::ranges::find(table, key, &ParameterInfo::key); info != table.end()) {
    info->value_in(parameters) = node.number({info->least, info->most});
    return;
  }
  node.allow_keys(parameter_keys(key + "."));
  for (const YamlNode& entry : node.entries()) read_parameter(entry, key + "." + entry.key, parameters);
}

void read_noise(const YamlNode& node, ModelParameters& parameters) {
  if (node.kind != YamlNode::Kind::kMap && node.text != "none") node.refuse("'none' or a map such as {force: 0.1}");
  // A map in the file lists all the noise there is, whereas --set on one source leaves the others as they were.
  if (!node.is_implicit) parameters.noise.turn_off();
  if (node.kind == YamlNode::Kind::kMap) read_parameter(node, "noise", parameters);
}

const ForceLaw* read_force_law(const YamlNode& node) {
  std::vector<std::string> names;
  for (const ForceLaw* law : force_laws()) names.emplace_back(law->name);
  return force_laws()[node.choice(names)];
}

void read_parameters(const YamlNode& node, ModelParameters& parameters) {
  for (const YamlNode& entry : node.entries()) {
    if (entry.key == "law") {
      parameters.law = read_force_law(entry);
    } else if (entry.key == "noise") {
      read_noise(entry, parameters);
    } else if (entry.key != "kind" && entry.key != "preset" && entry.key != "fitted" && entry.key != "weights") {
      read_parameter(entry, entry.key, parameters);
    }
  }
}

// Returns the weights of the potential that a fitted file was fitted with. The file holds only their name, so only
// built-in ones can be found from it.
std::shared_ptr<const Weights> weights_of_fit(const YamlNode& fitted) {
  const YamlNode* named = fitted.find("weights");
  if (named == nullptr) return built_in_weights(kLinePotential);
  if (named->single_line().starts_with(kBuiltInPrefix)) return read_named_weights(*named, "");
  throw Error(named->where, "this model was fitted with the weights " + named->single_line() +
                                "; name them beside `fitted`, as model.weights");
}

void read_potential(const YamlNode& node, const YamlNode& fitted, Scene& scene) {
  // Under a kind that runs a network, the weights are that network's, and no force law acts.
  const bool is_network = model_kind_named(scene.kind).is_learned;
  const Weights* own = is_network ? nullptr : scene.weights.get();
  // The weights of a potential have no other use, so they need no `law` beside them.
  if (own != nullptr && is_potential(*own) && node.find("law") == nullptr) scene.parameters.law = &learned_law();
  if (!scene.parameters.law->abilities.uses_potential_table) return;
  if (own == nullptr) {
    scene.parameters.potential = tabulate_potential(*weights_of_fit(is_network ? YamlNode() : fitted));
    return;
  }
  try {
    scene.parameters.potential = tabulate_potential(*own);
  } catch (const Error& error) {
    throw Error(node.require("weights", "the model").where, error.what());
  }
}

}  // namespace

std::vector<std::string> model_keys() {
  std::vector<std::string> keys = parameter_keys("");
  keys.insert(keys.end(), {"preset", "fitted", "weights"});
  return keys;
}

void read_model(const YamlNode& node, const std::filesystem::path& folder, bool forecasts, Scene& scene) {
  node.allow_keys(model_keys());
  const YamlNode* file = node.find("fitted");
  // A path from the command line is relative to the working directory.
  const YamlNode fitted =
      file != nullptr ? read_fitted_model(read_named_file(*file, file->is_overridden ? "" : folder)) : YamlNode();
  std::vector<std::string> fitted_keys = parameter_keys("");
  fitted_keys.emplace_back("weights");
  fitted.allow_keys(fitted_keys);

  for (const YamlNode* layer : {&fitted, &node}) {
    const std::vector<std::string> kinds = model_kinds();
    if (const YamlNode* kind = layer->find("kind")) scene.kind = kinds[kind->choice(kinds)];
  }
  if (const YamlNode* weights = node.find("weights")) scene.weights = read_named_weights(*weights, folder);
  ParameterPreset preset = forecasts && model_kind_named(scene.kind).takes_forecast_preset ? ParameterPreset::kForecast
                                                                                           : ParameterPreset::kVenue;
  if (const YamlNode* named = node.find("preset")) {
    preset =
        static_cast<ParameterPreset>(named->choice(std::vector<std::string>(kPresetNames.begin(), kPresetNames.end())));
  }
  scene.parameters = preset_parameters(preset);
  read_parameters(fitted, scene.parameters);
  read_parameters(node, scene.parameters);
  read_potential(node, fitted, scene);
}

}  // namespace crowdcheck::io
