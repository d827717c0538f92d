// The geometry that the elliptical, diamond and learned laws have in common, in plain double precision. Each of those
// laws is minus the gradient of a potential that the other person carries with them.
#pragma once

#include "simulator/laws/force_law.h"

namespace crowdcheck {

// A person's next stride is this many seconds at their present speed.
inline constexpr double kStrideSeconds = 0.4;
// The cosine of 100 degrees. The force from someone farther than that from straight ahead is halved.
inline constexpr double kCosineOfView = -0.17364817766693033;
// b^2 is at least this many square metres, which keeps the gradient finite where the ellipse collapses to a line.
inline constexpr double kMinSemiMinorSquared = 1e-4;

// The ellipse through `self` whose foci are `other` and the end of the other's next stride.
struct StrideEllipse {
  double minor;   // b, the semi-minor axis.
  Vec2 gradient;  // The gradient of b with respect to the position of `self`.
};

inline StrideEllipse stride_ellipse(const Agent& self, const Agent& other) {
  const double stride = kStrideSeconds * norm(other.velocity);  // s
  const Vec2 from_here = self.at - other.at;                    // R
  const Vec2 from_next = from_here - stride * other.heading;
  const double sum = norm(from_here) + norm(from_next);
  const double focal = stride * norm(other.heading);  // Someone with no heading has no stride.
  const double minor = std::sqrt(std::max((sum * sum - focal * focal) / 4, kMinSemiMinorSquared));
  return {minor, sum / (4 * minor) * (unit(from_here) + unit(from_next))};
}

inline double view_weight(const Agent& self, const Agent& other) {
  return -dot(self.heading, unit(self.at - other.at)) >= kCosineOfView ? 1 : 0.5;
}

// The axes of the other's potential. Someone with no heading faces everyone and has no sides, so theirs is round.
struct PotentialAxes {
  Vec2 ahead;
  Vec2 left;
};

inline PotentialAxes potential_axes(const Agent& self, const Agent& other) {
  return {other.heading == Vec2{} ? unit(self.at - other.at) : other.heading, left_normal(other.heading)};
}

}  // namespace crowdcheck
