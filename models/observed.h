// From a recording to the people that a simulation starts with.
#pragma once

#include <vector>

#include "models/tracks.h"
#include "simulator/scene.h"

namespace crowdcheck {

// Someone's velocity at a frame, from their positions up to that frame; zero when they are first seen.
Vec2 velocity_from_past(const Tracks& tracks, size_t frame, int person);

// Everyone in view at a frame, under their ids and with their groups, tags and radii. No later frame is read.
std::vector<Person> observed_people(const Tracks& tracks, size_t frame);

}  // namespace crowdcheck
