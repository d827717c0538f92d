// Derives, from one frame of a recording and its past, the people with whom a simulation starts.
#pragma once

#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "models/recordings/tracks.h"
#include "simulator/scene/scene.h"

namespace crowdcheck {

// A person's velocity at a frame, from their last two positions up to that frame. It is zero when they are first seen.
Vec2 velocity_from_past(const Tracks& tracks, size_t frame, int person);

// A person's position at a time, which must be that of a frame that has them, or lie between two successive such
// frames.
std::optional<Vec2> position_at(const Tracks& tracks, int person, double time);

// Everyone in view at a frame, named by their ids and with their groups, tags and radii. No later frame is read.
std::vector<Person> observed_people(const Tracks& tracks, size_t frame);

// Makes everyone walk alone, and keeps groups from being inferred.
void clear_groups(Tracks& tracks);

// Gives a group to those who walk together at a frame, from the past alone, unless the groups are known. The names are
// group1, group2..., with underscores added until they are not `taken`.
void infer_groups(Tracks& tracks, size_t frame, const std::unordered_set<std::string>& taken);

}  // namespace crowdcheck
