// The scene on which throughput is measured, by `crowdcheck bench` and by the project's benchmarks.
#pragma once

#include "io/scene/scene_file.h"

namespace crowdcheck::app {

// Returns `count` people in counterflow in a corridor 6 m wide, one for each metre of its length. The options are
// applied as to any scene file. Throws Error.
Scene counterflow_scene(int count, const io::SceneOptions& options, Warnings& warnings);

}  // namespace crowdcheck::app
