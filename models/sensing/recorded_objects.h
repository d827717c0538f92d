// Relates a scene's objects to a recording that is read from `first_frame` on. All positions are in world coordinates.
#pragma once

#include <span>

#include "models/tracks.h"
#include "simulator/scene.h"

namespace crowdcheck::sensing {

// Returns the scene with a fixed start time for each object that its owner put down in passing before that frame.
Scene with_earlier_drops(Scene scene, const Tracks& tracks, size_t first_frame);

// Warns if the objects seem to use another clock or map than the tracks, or were already there before that frame.
Warnings doubts_about(std::span<const Object> objects, const Tracks& tracks, size_t first_frame);

}  // namespace crowdcheck::sensing
