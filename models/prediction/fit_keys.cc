// Which parameters a fit moves, and the round numbers that it starts from when the presets are not to be used.

#include <algorithm>

#include "models/prediction/fit.h"

namespace crowdcheck {
namespace {

struct FreeParameter {
  std::string_view key;
  double start = 0;
};

constexpr auto kFreeEstimate = std::to_array<FreeParameter>({{"history.smoothing", 0.5},
                                                             {"history.steadiness", 0.1},
                                                             {"history.turn", 0.2},
                                                             {"history.companions", 0.2},
                                                             {"history.rest", 0.1},
                                                             {"history.pull", 0.05},
                                                             {"history.usual_speed", 1.3},
                                                             {"history.error", 0.3}});
constexpr auto kFreeNoise = std::to_array<FreeParameter>({{"history.roughness", 0.2},
                                                          {"history.crowding", 0.2},
                                                          {"history.grouped", 1},
                                                          {"noise.force", 0.1},
                                                          {"noise.intent", 0.1},
                                                          {"noise.start", 0.03},
                                                          {"noise.stop", 0.02},
                                                          {"noise.set_off", 0.02},
                                                          {"noise.intent_memory", 5},
                                                          {"noise.intent_spread", 0.5},
                                                          {"noise.intent_along", 1},
                                                          {"noise.intent_still", 0.3},
                                                          {"noise.intent_power", 1},
                                                          {"noise.set_off_speed", 0.5}});
constexpr auto kFreeGroup =
    std::to_array<FreeParameter>({{"group.gaze", 1}, {"group.cohesion", 0.5}, {"group.spacing", 0.5}});
constexpr auto kFreeLaws = std::to_array<std::array<FreeParameter, 2>>({
    {{{"helbing.A", 100}, {"helbing.B", 0.3}}},
    {{{"moussaid.A", 2}, {"moussaid.gamma", 0.35}}},
    {{{"elliptical.V0", 1}, {"elliptical.sigma", 0.3}}},
});

std::vector<FreeParameter> free_parameters(const Scene& scene) {
  std::vector<FreeParameter> all;
  const auto add = [&](const auto& some) { all.insert(all.end(), some.begin(), some.end()); };
  add(kFreeEstimate);
  add(kFreeNoise);
  if (scene.kind == "constant-velocity") return all;
  add(kFreeLaws.at(static_cast<size_t>(scene.parameters.law)));
  add(kFreeGroup);
  return all;
}

}  // namespace

std::vector<std::string> fitted_keys(const Scene& scene) {
  const std::vector<FreeParameter> all = free_parameters(scene);
  std::vector<std::string> keys(all.size());
  std::ranges::transform(all, keys.begin(), [](const FreeParameter& one) { return std::string(one.key); });
  return keys;
}

SfmParameters unfitted_start(const Scene& scene) {
  SfmParameters parameters = scene.parameters;
  parameters.history.seconds = kMostPaces * kPaceSeconds;
  for (const FreeParameter& one : free_parameters(scene)) parameter_named(one.key).in(parameters) = one.start;
  return parameters;
}

}  // namespace crowdcheck
