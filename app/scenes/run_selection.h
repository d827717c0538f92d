// Says which run of a scene is simulated again, and how much of it. `simulate` and `render` both take this.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "base/lineage.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::app {

struct RunSelection {
  uint64_t run = 0;      // This is the number that a check gives to a witness or counterexample.
  std::string branches;  // These say where the run changes its random numbers, as splitting gives them.
  std::optional<double> duration_seconds;  // By default it is the scene's duration.
};

// Checks the selection, and returns its run with the branches. Throws Error.
Lineage lineage_of(const RunSelection& selection);

// Throws Error, naming the scene's `path`, if neither the selection nor the scene has a duration.
double duration_of(const RunSelection& selection, const Scene& scene, const std::string& path);

}  // namespace crowdcheck::app
