// The scenes that the benchmarks run.
#pragma once

#include "app/scenes/counterflow_scene.h"
#include "simulator/laws/table.h"
#include "tests/support/scenes.h"

namespace crowdcheck {

// Returns the scene of `crowdcheck bench`, with any number of people and any force law.
inline Scene counterflow(int count, const ForceLaw* law = &helbing_law()) {
  Warnings warnings;
  Scene scene = app::counterflow_scene(count, {}, warnings);
  scene.parameters.law = law;
  return scene;
}

// Two crowds cross a square at half a person a square metre, placed afresh in each run.
inline Scene crossing_crowds(int count) {
  Scene scene = counterflow(0);
  const double side = std::sqrt(2.0 * count);
  scene.walls.clear();
  scene.zones = {{"square", rectangle({0, 0}, {side, side}), {}}};
  scene.crowds = {crowd_of("eastward", count / 2, 0), crowd_of("northward", count / 2, 0)};
  scene.crowds[0].direction = RandomVec2::fixed({1, 0});
  scene.crowds[1].direction = RandomVec2::fixed({0, 1});
  return scene;
}

}  // namespace crowdcheck
