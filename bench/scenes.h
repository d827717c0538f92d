// The scenes that the benchmarks run.
#pragma once

#include "base/random.h"
#include "simulator/laws/table.h"
#include "tests/support/scenes.h"

namespace crowdcheck {

// People in counterflow in a corridor 6 m wide, one to each metre of its length, under white noise alone.
inline Scene counterflow(int count, const ForceLaw* law = &helbing_law()) {
  Scene scene = quiet_scene({});
  scene.walls = {{{-50, 0}, {count + 50.0, 0}}, {{-50, 6}, {count + 50.0, 6}}};
  scene.parameters.law = law;
  parameter_named("helbing.A").in(scene.parameters) = 400;
  scene.parameters.noise.force = 0.3;
  RandomStream random({}, 0);
  for (int k = 0; k < count; ++k) {
    const Vec2 at = {k + 0.5, random.uniform(0.5, 5.5)};
    scene.people.push_back(walking(std::to_string(k), at, {k % 2 == 0 ? 1.3 : -1.3, 0}));
  }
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
