// The picture of `draw --potential`: the potential and the force that the law between strangers gives around one
// walker.
#pragma once

#include <string>

#include "simulator/scene/model_parameters.h"

namespace crowdcheck::report {

// The height at a point is the work done against the force by someone who walks straight at the walker from far away.
// If the law has a potential, the height equals it. The SVG has its own background, and no style sheet or script.
std::string potential_svg(const ModelParameters& parameters);

}  // namespace crowdcheck::report
