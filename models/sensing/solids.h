// The few shapes that a camera's world is built of, and where a ray meets them.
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

// Upright, and closed at both ends.
struct Drum {
  Circle base;
  double bottom = 0;
  double top = 0;
};

// Upright on the floor, and without thickness.
struct Panel {
  Vec2 from;
  Vec2 to;
  double top = 0;
};

// Level.
struct Lid {
  Shape outline;
  double height = 0;
};

struct Solid {
  using Form = std::variant<Ball, Drum, Panel, Lid>;
  Solid(Form its_form, Colour its_colour);

  Form form;
  Colour colour;
  Ball bound;  // Holds all of it.
};

struct Ray {
  Vec3 from;
  Vec3 along;  // A unit vector.

  [[nodiscard]] Vec3 at(double distance) const { return from + distance * along; }
};

struct Hit {
  double distance = 0;
  Vec3 normal;  // To either side.
};

std::optional<Hit> first_hit(const Solid& solid, const Ray& ray);

// How far ahead a ray reaches a height, if it does.
std::optional<double> distance_to_level(const Ray& ray, double height);

}  // namespace crowdcheck::sensing
