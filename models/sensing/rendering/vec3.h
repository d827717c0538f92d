// A point or vector of space. The floor is z = 0, and z is up.
#pragma once

#include "base/vec2.h"

namespace crowdcheck::sensing {

struct Vec3 {
  Vec2 xy;
  double z = 0;

  friend Vec3 operator+(Vec3 a, Vec3 b) { return {a.xy + b.xy, a.z + b.z}; }
  friend Vec3 operator-(Vec3 a, Vec3 b) { return {a.xy - b.xy, a.z - b.z}; }
  friend Vec3 operator*(double s, Vec3 a) { return {s * a.xy, s * a.z}; }
  friend double dot(Vec3 a, Vec3 b) { return dot(a.xy, b.xy) + a.z * b.z; }
  friend double norm(Vec3 a) { return std::sqrt(dot(a, a)); }
  friend Vec3 unit(Vec3 a) { return (1 / std::fmax(norm(a), 1e-300)) * a; }
  friend Vec3 cross(Vec3 a, Vec3 b) { return {a.z * left_normal(b.xy) - b.z * left_normal(a.xy), cross(a.xy, b.xy)}; }
};

}  // namespace crowdcheck::sensing
