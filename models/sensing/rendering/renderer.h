// Renders the ideal picture of some solids on a chequered floor, by casting rays back through the lens.
#pragma once

#include <span>

#include "models/sensing/rendering/projection.h"
#include "models/sensing/rendering/solids.h"

namespace crowdcheck::sensing {

// The floor's squares are a metre wide, with corners at whole coordinates. The picture is the same for any number of
// threads.
Picture render(std::span<const Solid> solids, const Projection& projection, std::optional<int> threads);

}  // namespace crowdcheck::sensing
