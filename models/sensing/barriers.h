// The walls and obstacles that block a camera's line of sight. They have unlimited height, so the floor plan alone
// decides what they hide.
#pragma once

#include <vector>

#include "simulator/scene.h"

namespace crowdcheck::sensing {

// Rounds a point to the micrometre. A ray that grazes a corner then does so wherever the origin of the coordinates was.
Vec2 snapped(Vec2 point);

class Barriers {
 public:
  Barriers() = default;

  // The barriers are kept relative to `origin`, which is a point of the scene.
  Barriers(const Scene& scene, Vec2 zero);

  // Replaces these barriers with those of `all` that may lie within a box.
  void take_from(const Barriers& all, const Box& box);

  // Whether a barrier lies between two points. A wall through either point does not count, and one that only touches
  // the line between them does.
  [[nodiscard]] bool hide(Vec2 from, Vec2 to) const { return cross_before(from, to, 1 - kHair); }

  // The same for a drone's flight, except that a wall through `to` counts, since nothing may come to rest in a wall.
  [[nodiscard]] bool stop(Vec2 from, Vec2 to) const { return cross_before(from, to, 1 + kHair); }

 private:
  static constexpr double kHair = 1e-9;

  struct Edge {
    Vec2 a;
    Vec2 b;
  };

  [[nodiscard]] bool cross_before(Vec2 from, Vec2 to, double share) const;

  std::vector<Edge> edges_;
  std::vector<Circle> circles_;
};

}  // namespace crowdcheck::sensing
