#include "models/sensing/rendering/solids.h"

namespace crowdcheck::sensing {
namespace {

constexpr Vec3 kUpwards = {{}, 1};

Sphere bounding_sphere_of(const Sphere& sphere) { return sphere; }

Sphere bounding_sphere_of(const Cylinder& cylinder) {
  return {{cylinder.base.centre, (cylinder.bottom + cylinder.top) / 2},
          std::hypot(cylinder.base.radius, (cylinder.top - cylinder.bottom) / 2)};
}

Sphere bounding_sphere_of(const WallPanel& panel) {
  return {{(panel.from + panel.to) / 2, panel.top / 2}, norm(Vec3{panel.to - panel.from, panel.top}) / 2};
}

Sphere bounding_sphere_of(const HorizontalFace& face) {
  const Box box = bounds(face.outline);
  return {{(box.low + box.high) / 2, face.height}, norm(box.high - box.low) / 2};
}

// The lesser root of a t^2 + 2 b t + c, if it is positive. A camera that is inside a solid therefore sees out of it.
std::optional<double> entry_distance(double a, double b, double c) {
  const double discriminant = b * b - a * c;
  if (c <= 0 || b >= 0 || discriminant < 0) return std::nullopt;
  return c / (std::sqrt(discriminant) - b);
}

std::optional<RayHit> intersect(const Sphere& sphere, const Ray& ray) {
  const Vec3 offset = ray.origin - sphere.centre;
  const auto distance =
      entry_distance(1, dot(offset, ray.direction), dot(offset, offset) - sphere.radius * sphere.radius);
  if (!distance) return std::nullopt;
  return RayHit{*distance, unit(ray.at(*distance) - sphere.centre)};
}

std::optional<RayHit> intersect(const Cylinder& cylinder, const Ray& ray) {
  const Vec2 offset = ray.origin.xy - cylinder.base.centre;
  const Vec2 along = ray.direction.xy;
  const double square = cylinder.base.radius * cylinder.base.radius;
  if (const auto distance = entry_distance(dot(along, along), dot(offset, along), dot(offset, offset) - square)) {
    const Vec3 at = ray.at(*distance);
    if (at.z >= cylinder.bottom && at.z <= cylinder.top)
      return RayHit{*distance, {unit(at.xy - cylinder.base.centre), 0}};
  }
  if (const auto distance = distance_to_height(ray, ray.direction.z < 0 ? cylinder.top : cylinder.bottom)) {
    const Vec2 at = offset + *distance * along;
    if (dot(at, at) <= square) return RayHit{*distance, kUpwards};
  }
  return std::nullopt;
}

std::optional<RayHit> intersect(const WallPanel& panel, const Ray& ray) {
  constexpr double kMinDistance = 1e-3;  // A camera on a wall is not blinded by it.
  const Vec2 side = panel.to - panel.from;
  const Vec2 offset = panel.from - ray.origin.xy;
  const double slant = cross(ray.direction.xy, side);
  if (slant == 0) return std::nullopt;
  const double distance = cross(offset, side) / slant;
  const double share = cross(offset, ray.direction.xy) / slant;
  const double height = ray.at(distance).z;
  if (distance < kMinDistance || share < 0 || share > 1 || height < 0 || height > panel.top) return std::nullopt;
  return RayHit{distance, {left_normal(unit(side)), 0}};
}

std::optional<RayHit> intersect(const HorizontalFace& face, const Ray& ray) {
  const std::optional<double> distance = distance_to_height(ray, face.height);
  if (!distance || !contains(face.outline, ray.at(*distance).xy)) return std::nullopt;
  return RayHit{*distance, kUpwards};
}

}  // namespace

Solid::Solid(Primitive its_primitive, Colour its_colour)
    : primitive(std::move(its_primitive)),
      colour(its_colour),
      bounding_sphere(std::visit([](const auto& shape) { return bounding_sphere_of(shape); }, primitive)) {}

std::optional<RayHit> first_hit(const Solid& solid, const Ray& ray) {
  return std::visit([&](const auto& shape) { return intersect(shape, ray); }, solid.primitive);
}

std::optional<double> distance_to_height(const Ray& ray, double height) {
  const double rise = height - ray.origin.z;
  if (rise * ray.direction.z <= 0) return std::nullopt;
  return rise / ray.direction.z;
}

}  // namespace crowdcheck::sensing
