// The ideal picture of some solids on a chequered floor, by casting a ray back through the lens for each pixel.
#pragma once

#include <span>

#include "models/sensing/projection.h"
#include "models/sensing/solids.h"

namespace crowdcheck::sensing {

// The floor's squares are a metre wide, with corners at whole coordinates. The picture is the same on any threads.
Picture render(std::span<const Solid> solids, const Projection& projection, std::optional<int> threads);

}  // namespace crowdcheck::sensing
