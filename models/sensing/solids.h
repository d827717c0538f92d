// The primitives from which a scene is built for rendering, and their intersections with a ray. Lengths are in metres.
#pragma once

#include <optional>
#include <variant>

#include "models/sensing/picture.h"
#include "models/sensing/vec3.h"
#include "simulator/shape.h"

namespace crowdcheck::sensing {

struct Ball {
  Vec3 centre;
  double radius = 0;
};

// An upright cylinder that is closed at both ends.
struct Drum {
  Circle base;
  double bottom = 0;
  double top = 0;
};

// A vertical rectangle that stands on the floor and has no thickness.
struct Panel {
  Vec2 from;
  Vec2 to;
  double top = 0;
};

// A flat, level face, such as the top of an obstacle.
struct Lid {
  Shape outline;
  double height = 0;
};

struct Solid {
  using Form = std::variant<Ball, Drum, Panel, Lid>;
  Solid(Form its_form, Colour its_colour);

  Form form;
  Colour colour;
  Ball bound;  // It encloses the whole primitive.
};

struct Ray {
  Vec3 from;
  Vec3 along;  // A unit vector.

  [[nodiscard]] Vec3 at(double distance) const { return from + distance * along; }
};

struct Hit {
  double distance = 0;
  Vec3 normal;  // It may point to either side of the surface.
};

std::optional<Hit> first_hit(const Solid& solid, const Ray& ray);

// The distance along a ray at which it reaches a height, if it does.
std::optional<double> distance_to_level(const Ray& ray, double height);

}  // namespace crowdcheck::sensing
