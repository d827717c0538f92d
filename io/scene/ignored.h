// Warns about the keys that a scene sets and its kind of model does not use.
#pragma once

#include "base/error.h"
#include "simulator/scene.h"

namespace crowdcheck::io {

// Warns about `costs` or `destinations` that the kind does not read, and about `examples` that it needs and lacks.
void warn_of_what_the_kind_ignores(const Scene& scene, Warnings& warnings);

// Warns about weights and semi-obstacles that no network reads, and about force parameters under a kind that runs a
// network.
void warn_of_what_needs_networks(const Scene& scene, Warnings& warnings);

}  // namespace crowdcheck::io
