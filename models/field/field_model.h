// The model of `kind: field`: the social force model, steered by velocity fields learned from the scene's examples.
#pragma once

#include "models/crowd_model.h"

namespace crowdcheck {

std::unique_ptr<CrowdModel> make_field_model(const Scene& scene, Warnings& warnings);

}  // namespace crowdcheck
