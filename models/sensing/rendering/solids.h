// The primitives from which a scene is built for rendering, and their intersections with a ray. Lengths are in metres.
#pragma once

#include <optional>
#include <variant>

#include "models/sensing/rendering/picture.h"
#include "models/sensing/rendering/vec3.h"
#include "simulator/geometry/shape.h"

namespace crowdcheck::sensing {

struct Sphere {
  Vec3 centre;
  double radius = 0;
};

// An upright cylinder that is closed at both ends.
struct Cylinder {
  Circle base;
  double bottom = 0;
  double top = 0;
};

// A vertical rectangle that stands on the floor and has no thickness.
struct WallPanel {
  Vec2 from;
  Vec2 to;
  double top = 0;
};

// A flat, level face, such as the top of an obstacle.
struct HorizontalFace {
  Shape outline;
  double height = 0;
};

struct Solid {
  using Primitive = std::variant<Sphere, Cylinder, WallPanel, HorizontalFace>;
  Solid(Primitive its_primitive, Colour its_colour);

  Primitive primitive;
  Colour colour;
  Sphere bounding_sphere;  // It encloses the whole primitive.
};

struct Ray {
  Vec3 origin;
  Vec3 direction;  // A unit vector.

  [[nodiscard]] Vec3 at(double distance) const { return origin + distance * direction; }
};

struct RayHit {
  double distance = 0;
  Vec3 normal;  // It may point to either side of the surface.
};

std::optional<RayHit> first_hit(const Solid& solid, const Ray& ray);

// The distance along a ray at which it reaches a height, if it does.
std::optional<double> distance_to_height(const Ray& ray, double height);

}  // namespace crowdcheck::sensing
