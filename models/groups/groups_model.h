// The provider of `kind: groups`: the social force simulator with one particle for each group.
#pragma once

#include "models/crowd_model.h"

namespace crowdcheck {

std::unique_ptr<CrowdModel> make_groups_model(const Scene& scene, Warnings& warnings);

}  // namespace crowdcheck
