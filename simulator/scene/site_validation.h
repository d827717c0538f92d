// Checks a scene's people against its walls and routes, before any run starts.
#pragma once

#include "simulator/scene/prepared_site.h"

namespace crowdcheck {

// Throws Error for a person placed in an obstacle or on a wall. An observed person is moved clear instead.
void validate_start_position(Person& person, const Walls& walls, Warnings& warnings);

// Throws Error if a goal cannot be reached or a crowd has no room. Returns false, with a warning, if the goals can be
// reached from only a part of a crowd's zone.
bool validate_role(const PreparedSite& site, const Role& role, Warnings& warnings);

}  // namespace crowdcheck
