// A scene's objects beside a recording that is read from some frame on. All places here are in world coordinates.
#pragma once

#include <span>

#include "models/tracks.h"
#include "simulator/scene.h"

namespace crowdcheck::sensing {

// Gives a time to those that were put down in passing before that frame.
Scene with_earlier_drops(Scene scene, const Tracks& tracks, size_t first_frame);

// Signs that the objects are on another clock or map than the tracks, or that their story began before that frame.
Warnings doubts_about(std::span<const Object> objects, const Tracks& tracks, size_t first_frame);

}  // namespace crowdcheck::sensing
