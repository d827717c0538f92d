#include "models/sensing/rendering/projection.h"

namespace crowdcheck::sensing {

Projection::Projection(const Optics& optics, const Viewpoint& viewpoint)
    : lens_(optics.distortion),
      viewpoint_(viewpoint),
      width_(optics.width),
      height_(optics.height),
      focal_pixels_(optics.width / (2 * std::tan(viewpoint.field_of_view / 2))),
      forward_{std::cos(viewpoint.tilt) * Vec2{std::cos(viewpoint.pan), std::sin(viewpoint.pan)},
               -std::sin(viewpoint.tilt)},
      right_{{std::sin(viewpoint.pan), -std::cos(viewpoint.pan)}, 0},
      down_(cross(forward_, right_)) {}

std::optional<Vec2> Projection::pixel_of(Vec3 point) const {
  const Vec3 offset = point - viewpoint_.eye;
  const double depth = dot(offset, forward_);
  if (depth <= 0) return std::nullopt;
  const std::optional<Vec2> seen = lens_.distort(Vec2{dot(offset, right_), dot(offset, down_)} / depth);
  if (!seen) return std::nullopt;
  return middle() + focal_pixels_ * *seen;
}

std::optional<Vec3> Projection::ray_through(Vec2 pixel) const {
  const std::optional<Vec2> ideal = lens_.undistort((pixel - middle()) / focal_pixels_);
  if (!ideal) return std::nullopt;
  return unit(forward_ + ideal->x * right_ + ideal->y * down_);
}

bool Projection::in_picture(Vec2 pixel) const {
  return pixel.x >= 0 && pixel.x < width_ && pixel.y >= 0 && pixel.y < height_;
}

bool Projection::in_picture(Vec3 point) const {
  const std::optional<Vec2> pixel = pixel_of(point);
  return pixel && in_picture(*pixel);
}

std::pair<Vec3, Vec3> Projection::axes_across_sight_line(Vec3 point) const {
  const Vec3 sight = unit(point - viewpoint_.eye);
  const Vec3 right = sight.xy == Vec2() ? right_ : Vec3{-left_normal(unit(sight.xy)), 0};
  return {right, cross(right, sight)};
}

}  // namespace crowdcheck::sensing
