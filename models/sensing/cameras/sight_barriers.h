// The walls and obstacles that block a camera's line of sight. They have unlimited height, so the floor plan alone
// decides what they hide.
#pragma once

#include <vector>

#include "simulator/scene/scene.h"

namespace crowdcheck::sensing {

// Rounds a point to the micrometre. A ray that grazes a corner then does so wherever the origin of the coordinates was.
Vec2 snap_to_micrometres(Vec2 point);

class SightBarriers {
 public:
  SightBarriers() = default;

  // The barriers are kept relative to `origin`, which is a point of the scene.
  SightBarriers(const Scene& scene, Vec2 origin);

  // Replaces these barriers with those of `all` that may lie within a box.
  void select_within(const SightBarriers& all, const Box& box);

  // Whether a barrier lies between two points. A wall through either point does not count, and one that only touches
  // the line between them does.
  [[nodiscard]] bool block_sight(Vec2 from, Vec2 to) const {
    return intersect_before(from, to, 1 - kRelativeTolerance);
  }

  // The same for a drone's flight, except that a wall through `to` counts, since nothing may come to rest in a wall.
  [[nodiscard]] bool block_flight(Vec2 from, Vec2 to) const {
    return intersect_before(from, to, 1 + kRelativeTolerance);
  }

 private:
  static constexpr double kRelativeTolerance = 1e-9;

  struct Segment {
    Vec2 a;
    Vec2 b;
  };

  [[nodiscard]] bool intersect_before(Vec2 from, Vec2 to, double share) const;

  std::vector<Segment> edges_;
  std::vector<Circle> circles_;
};

}  // namespace crowdcheck::sensing
