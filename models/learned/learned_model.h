// The provider of the kinds `lstm`, `gan` and `virtual`, in which neural networks walk the people.
#pragma once

#include <memory>
#include <vector>

#include "models/crowd_model.h"
#include "models/learned/weights.h"

namespace crowdcheck {

// The distinct networks that a scene's people are driven by, built-in ones too; the model's own if it has no people.
// Empty under the other kinds.
std::vector<std::shared_ptr<const Weights>> networks_of(const Scene& scene);

std::unique_ptr<CrowdModel> make_learned_model(const Scene& scene, Warnings& warnings);

}  // namespace crowdcheck
