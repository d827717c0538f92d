#include "io/scene/ignored.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/weights_origin.h"
#include "models/learned/learned_model.h"
#include "simulator/presets.h"

namespace crowdcheck::io {
namespace {

bool sees_semi_obstacles(const std::shared_ptr<const Weights>& network) {
  const auto says = [&](const std::string& key, std::string_view word) {
    return network->metadata.contains(key) && network->text(key) == word;
  };
  return !says("semi-obstacles", "off") && !says("obstacles", "none");
}

// The first key of the forces on a person that has the value of no preset. Empty if there is none.
std::string_view changed_force(SfmParameters own) {
  SfmParameters venue = preset_parameters(Preset::kVenue);
  SfmParameters forecast = preset_parameters(Preset::kForecast);
  if (own.law != venue.law) return "law";
  for (const ParameterInfo& info : sfm_parameter_table()) {
    const std::string_view section = info.key.substr(0, info.key.find('.'));
    const bool is_force = section == "tau" || section == "group" || std::ranges::count(kLawNames, section) > 0;
    if (is_force && info.in(own) != info.in(venue) && info.in(own) != info.in(forecast)) return info.key;
  }
  return "";
}

}  // namespace

void warn_of_what_needs_networks(const Scene& scene, Warnings& warnings) {
  if (is_learned_kind(scene.kind)) {
    if (const std::string_view key = changed_force(scene.parameters); !key.empty()) {
      warnings.push_back(fmt::format("kind {} has no social forces, so model.{} changes nothing", scene.kind, key));
    }
    if (!scene.semi_obstacles.empty() && std::ranges::none_of(networks_of(scene), sees_semi_obstacles)) {
      warnings.emplace_back("these weights were trained not to see 'semi_obstacles', so those change nothing");
    }
    return;
  }
  const auto warn = [&](std::string_view what, std::string_view also = "") {
    warnings.push_back(fmt::format("{} are for model kinds lstm, gan and virtual{}, and {} does not use them", what,
                                   also, scene.kind));
  };
  if (scene.weights && scene.parameters.law != Law::kLearned) warn("the model's 'weights'", " or for law learned");
  const auto has_own = [](const Traits& traits) { return traits.weights != nullptr; };
  if (std::ranges::any_of(scene.people, has_own) || std::ranges::any_of(scene.crowds, has_own)) {
    warn("the 'weights' of a person or crowd");
  }
  if (!scene.semi_obstacles.empty()) warn("'semi_obstacles'");
}

void warn_of_what_the_kind_ignores(const Scene& scene, Warnings& warnings) {
  if (scene.costs && scene.kind != "mdp") {
    warnings.push_back(fmt::format("'costs' are for model kind mdp, and {} does not use them", scene.kind));
  }
  // Arrivals that are learned from examples go to the destinations under any kind.
  const bool may_serve_arrivals = scene.examples && !scene.crowds.empty();
  const bool infers_goals = scene.kind != "groups" && scene.kind != "constant-velocity" && !is_learned_kind(scene.kind);
  if (!scene.destinations.empty() && !infers_goals && !may_serve_arrivals) {
    warnings.push_back(
        fmt::format("destinations are for model kinds sfm, mdp and field, and {} does not use them", scene.kind));
  }
  if (scene.kind == "field" && !scene.examples) {
    warnings.emplace_back("model kind field has no 'examples' to learn from, so it runs as sfm");
  }
}

}  // namespace crowdcheck::io
