// Density maps of where people have been, and the distance between two of them.
//
// Each position is spread by exp(-d^2 / R^2) / (pi R^2), which integrates to one (Bisagno, equation 2.10, whose own
// factor gives a half). Positions are first rounded to the cells of a grid.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <utility>

#include "base/vec2.h"

namespace crowdcheck {

class DensityMap {
 public:
  static constexpr double kCellMetres = 0.25;   // Cell (i, j) has its centre at kCellMetres * (i, j).
  static constexpr double kKernelMetres = 0.5;  // R in the formula above.
  using CellValues = std::map<std::pair<int64_t, int64_t>, double>;

  void add(std::span<const Vec2> positions);
  void add(const DensityMap& other);

  // Returns the number of positions per square metre.
  [[nodiscard]] CellValues density() const;

  // Returns half the integral of the absolute difference, once each map is scaled to one person. That is the share of
  // one map that would have to move to make the other. Neither map may be empty.
  [[nodiscard]] double distance_to(const DensityMap& other) const;

 private:
  CellValues counts_;
  double total_ = 0;
};

}  // namespace crowdcheck
