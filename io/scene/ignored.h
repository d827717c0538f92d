// Warnings of what a scene sets and its kind of model does not use.
#pragma once

#include "base/error.h"
#include "simulator/scene.h"

namespace crowdcheck::io {

// Costs, destinations and examples.
void warn_of_what_the_kind_ignores(const Scene& scene, Warnings& warnings);

// Weights and semi-obstacles without a network, and forces with one.
void warn_of_what_needs_networks(const Scene& scene, Warnings& warnings);

}  // namespace crowdcheck::io
