// Brown and Conrady's model of lens distortion. Points are on the plane one focal length ahead, with y down. With
// r^2 = x^2 + y^2, the point (x, y) is seen at:
//
//   x' = x (1 + k1 r^2 + k2 r^4 + k3 r^6) + 2 p1 x y + p2 (r^2 + 2 x^2)
//   y' = y (1 + k1 r^2 + k2 r^4 + k3 r^6) + 2 p2 x y + p1 (r^2 + 2 y^2)
#pragma once

#include <optional>

#include "base/vec2.h"
#include "models/sensing/cameras/optics.h"

namespace crowdcheck::sensing {

// Far from the axis the polynomial may turn back, and would bring things into the picture from well outside it. The
// lens is taken to end at that radius, and both functions return nothing beyond it.
class Lens {
 public:
  explicit Lens(const Distortion& distortion);

  [[nodiscard]] std::optional<Vec2> distort(Vec2 ideal) const;
  [[nodiscard]] std::optional<Vec2> undistort(Vec2 seen) const;

 private:
  struct DistortedPoint;
  [[nodiscard]] DistortedPoint distort_with_jacobian(Vec2 ideal) const;

  Distortion distortion_;
  bool is_ideal_;
  double max_radius_ = 0;
};

}  // namespace crowdcheck::sensing
