#include "simulator/presets.h"

namespace crowdcheck {
namespace {

// What `crowdcheck fit` gives on the ETH and UCY recordings. docs/prediction.md has the command.
SfmParameters forecast_parameters() {
  SfmParameters fitted;
  fitted.helbing = {.strength = 30, .range = 0.3, .behind = 0.3};
  fitted.group = {.gaze = 0.1, .cohesion = 0.05, .spacing = 0.1, .distance = 0.7};
  fitted.noise = {.force = 0.02,
                  .intent = 0.15,
                  .start = 0.01,
                  .stop = 0.03,
                  .set_off = 0.036,
                  .intent_memory = 6,
                  .intent_spread = 0.4,
                  .intent_shared = 0.8,
                  .intent_along = 0.57,
                  .intent_still = 0.03,
                  .intent_power = 0.5,
                  .start_velocity = 1,
                  .set_off_speed = 0.6};
  fitted.history = {.seconds = 2.8,
                    .smoothing = 0.6,
                    .steadiness = 0.2,
                    .turn = 0.4,
                    .companions = 0.35,
                    .rest = 0.08,
                    .pull = 0.08,
                    .usual_speed = 1.1,
                    .error = 0.19,
                    .roughness = 0.01,
                    .crowding = 0.35,
                    .grouped = 0.7};
  // These two on BIWI and THOR, with their maps and destinations: docs/mdp.md.
  fitted.goals = {.beta = 7.18, .unknown = 0.395, .settle = 1.46, .stay = 0.553};
  fitted.mdp = {.alpha = 39.2,
                .speed_alpha = 21.6,
                .heading_inertia = 1.64,
                .speed_inertia = 0.488,
                .spread = 0.582,
                .speed_spread = 0.0542,
                .strength = 0.0645,
                .cohesion = 0.0384};
  return fitted;
}

}  // namespace

SfmParameters preset_parameters(Preset preset) {
  SfmParameters parameters = preset == Preset::kForecast ? forecast_parameters() : SfmParameters();
  // Chosen with crowdcheck_field_density --first-half.
  parameters.field = {.smoothing = 0.7, .trust = 8, .social = 0.1, .exit_size = 2};
  return parameters;
}

}  // namespace crowdcheck
