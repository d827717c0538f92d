// The model of `kind: groups`: the social force simulator with one particle for each group. Formulas still see every
// person, at the position that their group's Formation gives them.
#pragma once

#include "models/crowd_model.h"

namespace crowdcheck {

std::unique_ptr<CrowdModel> make_groups_model(const Scene& scene, Warnings& warnings);

}  // namespace crowdcheck
