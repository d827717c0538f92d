// Reads the `optics` of a camera in a scene: its lens, image sensor, detection limits and turning speeds.
#pragma once

#include "io/scene/yaml_node.h"
#include "models/sensing/cameras/optics.h"

namespace crowdcheck::io {

// `node` may be empty. Throws Error.
Optics read_optics(const YamlNode& node);

}  // namespace crowdcheck::io
