// The law between strangers as a picture: the potential about one walker, and the force that it gives.
#pragma once

#include <string>

#include "simulator/parameters.h"

namespace crowdcheck::io {

// The height at a place is the work that someone does against the law in walking straight at the walker from afar. For
// a law that has a potential, it is that potential. The SVG has its own background, and no style sheet or script.
std::string potential_svg(const SfmParameters& parameters);

}  // namespace crowdcheck::io
