// Learns crowds that arrive where, as often and as fast as the people of a recording did, and leave by the same exits.
#pragma once

#include <string>
#include <unordered_set>

#include "simulator/scene/scene.h"

namespace crowdcheck {

// Adds to the scene what Scene::examples shows: the zones entrance1, entrance2... and exit1, exit2..., and a crowd for
// each entrance. A crowd is named after `name` and its number, and has `name` as a tag. Underscores are added to the
// numbered names until they are not in `taken`. The crowds are ordinary ones, so any kind of model can move them.
// Throws Error at `where` if nobody is seen to come and go.
void add_learned_arrivals(Scene& scene, const std::string& name, const std::unordered_set<std::string>& taken,
                          const SourcePosition& where);

}  // namespace crowdcheck
