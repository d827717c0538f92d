// The closest wall in each of 1,024 sectors round one point. Among thousands of walls most lines of sight are blocked,
// and testing the one wall of a line's sector shows that for nearly all of them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "simulator/geometry/walls.h"

namespace crowdcheck {

class OcclusionMap {
 public:
  // Building the map saves time only if both the walls and the lines to test number more than this.
  static constexpr size_t kBreakEvenCount = 200;

  OcclusionMap(const Walls& walls, Vec2 viewpoint) : viewpoint_(viewpoint) {
    std::array<double, kSectors> depths;
    depths.fill(std::numeric_limits<double>::infinity());
    for (const WallSegment& wall : walls.all()) {
      Vec2 a = wall.a - viewpoint;
      Vec2 b = wall.b - viewpoint;
      if (cross(a, b) < 0) std::swap(a, b);
      const double depth = std::max(dot(a, a), dot(b, b));
      // A wall is entered only in the sectors whose middle it covers.
      for (size_t k = sector_of(a, 0.5), end = sector_of(b, 0.5); k != end; k = (k + 1) % kSectors) {
        if (depth >= depths[k]) continue;
        depths[k] = depth;
        closest_[k] = &wall;
      }
    }
  }

  // A wall that may stand between the viewpoint and the point, or null.
  [[nodiscard]] const WallSegment* occluder_toward(Vec2 point) const {
    return closest_[sector_of(point - viewpoint_, 0)];
  }

 private:
  static constexpr size_t kSectors = 1024;

  // Sectors are spaced by a pseudo-angle, the distance round a unit diamond. It rises with the angle and is cheaper.
  static size_t sector_of(Vec2 direction, double offset) {
    const double slant = direction.x / (std::abs(direction.x) + std::abs(direction.y) + 1e-30);
    const double quarters = direction.y >= 0 ? 1 - slant : 3 + slant;
    return static_cast<size_t>(static_cast<int>(quarters * kSectors / 4 + offset)) % kSectors;
  }

  Vec2 viewpoint_;
  std::array<const WallSegment*, kSectors> closest_ = {};
};

}  // namespace crowdcheck
