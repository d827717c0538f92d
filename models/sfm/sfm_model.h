// The provider of `kind: sfm`: the social force simulator behind the Model interface.
#pragma once

#include "models/crowd_model.h"

namespace crowdcheck {

std::unique_ptr<CrowdModel> make_sfm_model(const Scene& scene, Warnings& warnings);

}  // namespace crowdcheck
