// The table of providers.

#include "models/crowd_model.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "models/field/field_model.h"
#include "models/groups/groups_model.h"
#include "models/learned/learned_model.h"
#include "models/mdp/mdp_model.h"
#include "models/sfm/sfm_model.h"

namespace crowdcheck {
namespace {

struct Provider {
  std::string_view kind;
  std::unique_ptr<CrowdModel> (*make)(const Scene&, Warnings&);
  bool takes_forecast_preset = true;
};

constexpr auto kProviders = std::to_array<Provider>({
    {"sfm", make_sfm_model},
    {"groups", make_groups_model},
    {"constant-velocity", make_constant_velocity_model, false},  // The plain straight line reads no history.
    {"mdp", make_mdp_model},
    {"field", make_field_model},
    {"lstm", make_learned_model},
    {"gan", make_learned_model},
    {"virtual", make_learned_model},
});

}  // namespace

std::vector<std::string> model_kinds() {
  std::vector<std::string> kinds;
  kinds.reserve(kProviders.size());
  for (const Provider& provider : kProviders) kinds.emplace_back(provider.kind);
  return kinds;
}

bool takes_forecast_preset(std::string_view kind) {
  const auto* provider = std::ranges::find(kProviders, kind, &Provider::kind);
  return provider != kProviders.end() && provider->takes_forecast_preset;
}

std::unique_ptr<CrowdModel> make_model(const Scene& scene, Warnings& warnings) {
  for (const Provider& provider : kProviders) {
    if (provider.kind == scene.kind) return provider.make(scene, warnings);
  }
  throw Error(fmt::format("there is no model kind '{}'{}", scene.kind, did_you_mean(scene.kind, model_kinds())));
}

}  // namespace crowdcheck
