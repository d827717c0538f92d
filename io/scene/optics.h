// The `optics` of a scene's camera.
#pragma once

#include "io/scene/node.h"
#include "models/sensing/optics.h"

namespace crowdcheck::io {

// `node` may be empty. Throws Error.
Optics read_optics(const YamlNode& node);

}  // namespace crowdcheck::io
