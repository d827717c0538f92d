// Walls and obstacles as a camera meets them: of unlimited height, so that the floor plan alone decides what they hide.
#pragma once

#include <vector>

#include "simulator/scene.h"

namespace crowdcheck::sensing {

// To the micrometre. A ray that grazes a corner then does so wherever the origin of the coordinates was.
Vec2 snapped(Vec2 point);

class Barriers {
 public:
  Barriers() = default;

  // In coordinates whose zero is the scene's point `zero`.
  Barriers(const Scene& scene, Vec2 zero);

  // Becomes those of `all` that may lie within a box.
  void take_from(const Barriers& all, const Box& box);

  // A wall through either end hides nothing, and one that only touches the line between them does.
  [[nodiscard]] bool hide(Vec2 from, Vec2 to) const { return cross_before(from, to, 1 - kHair); }

  // The same, but nothing may come to rest in a wall.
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
