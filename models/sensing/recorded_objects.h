// Relates a scene's objects to a recording that is read from `first_frame` on. All positions are in world coordinates.
#pragma once

#include <span>

#include "models/recordings/tracks.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::sensing {

// Returns the scene with a fixed start time for each object that its owner put down in passing before that frame.
Scene with_earlier_drop_times(Scene scene, const Tracks& tracks, size_t first_frame);

// Warns if the objects seem to use another clock or map than the tracks, or were already there before that frame.
Warnings object_warnings(std::span<const SceneObject> objects, const Tracks& tracks, size_t first_frame);

}  // namespace crowdcheck::sensing
