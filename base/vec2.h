// A point or vector of the plane.
#pragma once

#include <cmath>

namespace crowdcheck {

struct Vec2 {
  double x = 0;
  double y = 0;

  friend bool operator==(Vec2, Vec2) = default;
  friend Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
  friend Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
  friend Vec2 operator-(Vec2 a) { return {-a.x, -a.y}; }
  friend Vec2 operator*(double s, Vec2 a) { return {s * a.x, s * a.y}; }
  friend Vec2 operator/(Vec2 a, double s) { return {a.x / s, a.y / s}; }
  Vec2& operator+=(Vec2 b) { return *this = *this + b; }
  Vec2& operator-=(Vec2 b) { return *this = *this - b; }
};

inline double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
inline double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
inline double norm(Vec2 a) { return std::sqrt(dot(a, a)); }
inline Vec2 left_normal(Vec2 a) { return {-a.y, a.x}; }

// The zero vector has no direction and stays zero.
inline Vec2 unit(Vec2 a) {
  const double length = norm(a);
  return length > 0 ? a / length : Vec2{};
}

inline Vec2 clamp_length(Vec2 vector, double length) {
  return dot(vector, vector) > length * length ? length * unit(vector) : vector;
}

}  // namespace crowdcheck
