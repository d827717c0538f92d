// Single precision resolves a millimetre only within a few kilometres of zero, so everything is simulated relative to
// an origin near the scene.
#pragma once

#include "simulator/scene/scene.h"

namespace crowdcheck {

// The position of the scene's first person, or else a point of its first crowd's zone, or else zero.
Vec2 first_position(const Scene& scene);

// Each coordinate is zero if that of the place is within 1,024 m of zero, and otherwise the closest multiple of 256 m.
Vec2 origin_near(Vec2 place);

// The origin near first_position(scene).
Vec2 origin_of(const Scene& scene);

// The scene with `origin` subtracted from all its coordinates.
Scene relative_to(Scene scene, Vec2 origin);

}  // namespace crowdcheck
