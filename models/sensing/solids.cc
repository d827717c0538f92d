#include "models/sensing/solids.h"

namespace crowdcheck::sensing {
namespace {

constexpr Vec3 kUpwards = {{}, 1};

Ball bound_of(const Ball& ball) { return ball; }

Ball bound_of(const Drum& drum) {
  return {{drum.base.centre, (drum.bottom + drum.top) / 2}, std::hypot(drum.base.radius, (drum.top - drum.bottom) / 2)};
}

Ball bound_of(const Panel& panel) {
  return {{(panel.from + panel.to) / 2, panel.top / 2}, norm(Vec3{panel.to - panel.from, panel.top}) / 2};
}

Ball bound_of(const Lid& lid) {
  const Box box = bounds(lid.outline);
  return {{(box.low + box.high) / 2, lid.height}, norm(box.high - box.low) / 2};
}

// The lesser root of a t^2 + 2 b t + c, if it is positive. A camera that is inside a solid therefore sees out of it.
std::optional<double> entry_distance(double a, double b, double c) {
  const double discriminant = b * b - a * c;
  if (c <= 0 || b >= 0 || discriminant < 0) return std::nullopt;
  return c / (std::sqrt(discriminant) - b);
}

std::optional<Hit> hit_on(const Ball& ball, const Ray& ray) {
  const Vec3 offset = ray.from - ball.centre;
  const auto distance = entry_distance(1, dot(offset, ray.along), dot(offset, offset) - ball.radius * ball.radius);
  if (!distance) return std::nullopt;
  return Hit{*distance, unit(ray.at(*distance) - ball.centre)};
}

std::optional<Hit> hit_on(const Drum& drum, const Ray& ray) {
  const Vec2 offset = ray.from.floor - drum.base.centre;
  const Vec2 along = ray.along.floor;
  const double square = drum.base.radius * drum.base.radius;
  if (const auto distance = entry_distance(dot(along, along), dot(offset, along), dot(offset, offset) - square)) {
    const Vec3 at = ray.at(*distance);
    if (at.z >= drum.bottom && at.z <= drum.top) return Hit{*distance, {unit(at.floor - drum.base.centre), 0}};
  }
  if (const auto distance = distance_to_level(ray, ray.along.z < 0 ? drum.top : drum.bottom)) {
    const Vec2 at = offset + *distance * along;
    if (dot(at, at) <= square) return Hit{*distance, kUpwards};
  }
  return std::nullopt;
}

std::optional<Hit> hit_on(const Panel& panel, const Ray& ray) {
  constexpr double kMountedOn = 1e-3;  // A camera on a wall is not blinded by it.
  const Vec2 side = panel.to - panel.from;
  const Vec2 offset = panel.from - ray.from.floor;
  const double slant = cross(ray.along.floor, side);
  if (slant == 0) return std::nullopt;
  const double distance = cross(offset, side) / slant;
  const double share = cross(offset, ray.along.floor) / slant;
  const double height = ray.at(distance).z;
  if (distance < kMountedOn || share < 0 || share > 1 || height < 0 || height > panel.top) return std::nullopt;
  return Hit{distance, {left_normal(unit(side)), 0}};
}

std::optional<Hit> hit_on(const Lid& lid, const Ray& ray) {
  const std::optional<double> distance = distance_to_level(ray, lid.height);
  if (!distance || !contains(lid.outline, ray.at(*distance).floor)) return std::nullopt;
  return Hit{*distance, kUpwards};
}

}  // namespace

Solid::Solid(Form its_form, Colour its_colour)
    : form(std::move(its_form)),
      colour(its_colour),
      bound(std::visit([](const auto& shape) { return bound_of(shape); }, form)) {}

std::optional<Hit> first_hit(const Solid& solid, const Ray& ray) {
  return std::visit([&](const auto& shape) { return hit_on(shape, ray); }, solid.form);
}

std::optional<double> distance_to_level(const Ray& ray, double height) {
  const double rise = height - ray.from.z;
  if (rise * ray.along.z <= 0) return std::nullopt;
  return rise / ray.along.z;
}

}  // namespace crowdcheck::sensing
