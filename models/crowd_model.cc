// The table of providers.

#include "models/crowd_model.h"

#include <fmt/core.h>

#include <array>

#include "models/field/field_model.h"
#include "models/groups/groups_model.h"
#include "models/mdp/mdp_model.h"
#include "models/sfm/sfm_model.h"

namespace crowdcheck {
namespace {

struct Provider {
  std::string_view kind;
  std::unique_ptr<CrowdModel> (*make)(const Scene&, Warnings&);
};

constexpr auto kProviders = std::to_array<Provider>({
    {"sfm", make_sfm_model},
    {"groups", make_groups_model},
    {"constant-velocity", make_constant_velocity_model},
    {"mdp", make_mdp_model},
    {"field", make_field_model},
});

}  // namespace

std::vector<std::string> model_kinds() {
  std::vector<std::string> kinds;
  kinds.reserve(kProviders.size());
  for (const Provider& provider : kProviders) kinds.emplace_back(provider.kind);
  return kinds;
}

std::unique_ptr<CrowdModel> make_model(const Scene& scene, Warnings& warnings) {
  for (const Provider& provider : kProviders) {
    if (provider.kind == scene.kind) return provider.make(scene, warnings);
  }
  throw Error(fmt::format("there is no model kind '{}'{}", scene.kind, did_you_mean(scene.kind, model_kinds())));
}

}  // namespace crowdcheck
