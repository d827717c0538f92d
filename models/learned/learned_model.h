// The model of the kinds `lstm`, `gan` and `virtual`, in which neural networks move the people.
#pragma once

#include <memory>
#include <vector>

#include "models/crowd_model.h"
#include "models/learned/weights.h"

namespace crowdcheck {

// Returns the distinct networks that move a scene's people, built-in ones too, or the model's own if the scene has no
// people. The list is empty under a kind that runs no network.
std::vector<std::shared_ptr<const Weights>> networks_of(const Scene& scene);

std::unique_ptr<CrowdModel> make_learned_model(const Scene& scene, Warnings& warnings);

}  // namespace crowdcheck
