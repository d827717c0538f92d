// The scenes that the benchmarks run.
#pragma once

#include "base/random.h"
#include "tests/support/scenes.h"

namespace crowdcheck {

// People in counterflow in a corridor 6 m wide, one to each metre of its length, under white noise alone.
inline Scene counterflow(int count, Law law = Law::kHelbing) {
  Scene scene = quiet_scene({});
  scene.walls = {{{-50, 0}, {count + 50.0, 0}}, {{-50, 6}, {count + 50.0, 6}}};
  scene.parameters.law = law;
  scene.parameters.helbing.strength = 400;
  scene.parameters.noise.force = 0.3;
  RandomStream random({}, 0);
  for (int k = 0; k < count; ++k) {
    const Vec2 at = {k + 0.5, random.uniform(0.5, 5.5)};
    scene.people.push_back(walking(std::to_string(k), at, {k % 2 == 0 ? 1.3 : -1.3, 0}));
  }
  return scene;
}

}  // namespace crowdcheck
