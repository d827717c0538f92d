// Crowds that arrive where, as often and as fast as the people of a recording did, and leave by the same exits.
#pragma once

#include <string>
#include <unordered_set>

#include "simulator/scene.h"

namespace crowdcheck {

// Adds what Scene::examples shows: the zones entrance1, entrance2... and exit1, exit2..., and for each entrance a
// crowd, named `name` and its number, that has `name` as a tag. Underscores are added to the numbered names until they
// are not `taken`. They are ordinary crowds, so any kind of model can move them. Throws Error, blaming `where`, if
// nobody is seen to come and go.
void add_learned_arrivals(Scene& scene, const std::string& name, const std::unordered_set<std::string>& taken,
                          const SourcePosition& where);

}  // namespace crowdcheck
