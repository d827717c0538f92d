// The accelerations from walls and from companions in plain double precision, as docs/reference/model.md states them.
// They serve code that looks at one person at a time, and the vector kernels are tested against them.
#pragma once

#include <span>

#include "simulator/geometry/walls.h"
#include "simulator/laws/force_law.h"
#include "simulator/scene/model_parameters.h"

namespace crowdcheck {

Vec2 wall_acceleration(const ModelParameters::WallParameters& settings, const Agent& self, const WallSegment& wall);

// Companions feel these two in place of the force law. The first keeps a person clear of one companion. The second is
// the sum of gaze and cohesion, which depend on the positions of all the companions.
Vec2 spacing_acceleration(const ModelParameters::GroupParameters& settings, const Agent& self, Vec2 companion);
Vec2 gaze_and_cohesion_acceleration(const ModelParameters::GroupParameters& settings, const Agent& self,
                                    std::span<const Vec2> companions);

}  // namespace crowdcheck
