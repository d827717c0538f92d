#include "models/sensing/projection.h"

namespace crowdcheck::sensing {

Projection::Projection(const Optics& optics, const Aim& aim)
    : lens_(optics.distortion),
      aim_(aim),
      width_(optics.width),
      height_(optics.height),
      focal_(optics.width / (2 * std::tan(aim.fov / 2))),
      forward_{std::cos(aim.tilt) * Vec2{std::cos(aim.pan), std::sin(aim.pan)}, -std::sin(aim.tilt)},
      right_{{std::sin(aim.pan), -std::cos(aim.pan)}, 0},
      down_(cross(forward_, right_)) {}

std::optional<Vec2> Projection::pixel_of(Vec3 point) const {
  const Vec3 offset = point - aim_.eye;
  const double depth = dot(offset, forward_);
  if (depth <= 0) return std::nullopt;
  const std::optional<Vec2> seen = lens_.distort(Vec2{dot(offset, right_), dot(offset, down_)} / depth);
  if (!seen) return std::nullopt;
  return middle() + focal_ * *seen;
}

std::optional<Vec3> Projection::ray_through(Vec2 pixel) const {
  const std::optional<Vec2> ideal = lens_.undistort((pixel - middle()) / focal_);
  if (!ideal) return std::nullopt;
  return unit(forward_ + ideal->x * right_ + ideal->y * down_);
}

bool Projection::shows(Vec2 pixel) const {
  return pixel.x >= 0 && pixel.x < width_ && pixel.y >= 0 && pixel.y < height_;
}

bool Projection::shows(Vec3 point) const {
  const std::optional<Vec2> pixel = pixel_of(point);
  return pixel && shows(*pixel);
}

std::pair<Vec3, Vec3> Projection::across(Vec3 point) const {
  const Vec3 sight = unit(point - aim_.eye);
  const Vec3 right = sight.floor == Vec2() ? right_ : Vec3{-left_normal(unit(sight.floor)), 0};
  return {right, cross(right, sight)};
}

}  // namespace crowdcheck::sensing
