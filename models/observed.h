// From a recording to the people that a simulation starts with.
#pragma once

#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "models/tracks.h"
#include "simulator/scene.h"

namespace crowdcheck {

// Someone's velocity at a frame, from their positions up to that frame; zero when they are first seen.
Vec2 velocity_from_past(const Tracks& tracks, size_t frame, int person);

// Where someone is at a time: at a frame, or between two successive ones that both have them.
std::optional<Vec2> position_at(const Tracks& tracks, int person, double time);

// Everyone in view at a frame, under their ids and with their groups, tags and radii. No later frame is read.
std::vector<Person> observed_people(const Tracks& tracks, size_t frame);

// Makes everyone walk alone, and keeps groups from being inferred.
void clear_groups(Tracks& tracks);

// Gives a group to those who walk together at a frame, from the past alone, unless the groups are known. The names are
// group1, group2..., with underscores added until they are not `taken`.
void infer_groups(Tracks& tracks, size_t frame, const std::unordered_set<std::string>& taken);

}  // namespace crowdcheck
