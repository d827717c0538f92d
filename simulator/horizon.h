// The closest wall in each of 1,024 sectors round one point. Among thousands of walls most lines of sight are blocked,
// and testing the one wall of a line's sector shows that for nearly all of them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "simulator/walls.h"

namespace crowdcheck {

class Horizon {
 public:
  // Building the map saves time only if both the walls and the lines to test number more than this.
  static constexpr size_t kWorthFrom = 200;

  Horizon(const Walls& walls, Vec2 eye) : eye_(eye) {
    std::array<double, kSectors> depths;
    depths.fill(std::numeric_limits<double>::infinity());
    for (const Wall& wall : walls.all()) {
      Vec2 a = wall.a - eye;
      Vec2 b = wall.b - eye;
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
  [[nodiscard]] const Wall* wall_toward(Vec2 point) const { return closest_[sector_of(point - eye_, 0)]; }

 private:
  static constexpr size_t kSectors = 1024;

  // Sectors are spaced by a pseudo-angle, the distance round a unit diamond. It rises with the angle and is cheaper.
  static size_t sector_of(Vec2 way, double offset) {
    const double slant = way.x / (std::abs(way.x) + std::abs(way.y) + 1e-30);
    const double quarters = way.y >= 0 ? 1 - slant : 3 + slant;
    return static_cast<size_t>(static_cast<int>(quarters * kSectors / 4 + offset)) % kSectors;
  }

  Vec2 eye_;
  std::array<const Wall*, kSectors> closest_ = {};
};

}  // namespace crowdcheck
