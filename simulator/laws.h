// The force laws in plain double precision, as docs/reference/model.md states them. The vector kernels are tested
// against these.
#pragma once

#include <span>

#include "simulator/parameters.h"
#include "simulator/walls.h"

namespace crowdcheck {

struct Agent {
  Vec2 at;
  Vec2 velocity;
  Vec2 heading;  // e: a unit vector, or zero.
  double radius = 0.2;
  double mass = 80;
};

// The elliptical law takes the other's next stride to be this many seconds of their speed,
inline constexpr double kStrideSeconds = 0.4;
// and halves what is more than 100 degrees from straight ahead.
inline constexpr double kCosineOfView = -0.17364817766693033;
// It is regular where the ellipse collapses, because b^2 is at least this.
inline constexpr double kLeastEllipseSquared = 1e-4;
// The edges of the diamond are rounded over this many metres to either side: rounding must not pick a side.
inline constexpr double kDiamondRounding = 0.001;
// Below this angle Moussaid's law turns neither way: rounding must not pick a side.
inline constexpr double kStraightAhead = 1e-5;

// Each gives the acceleration of `self` on account of `other`.
Vec2 helbing_law(const SfmParameters::Helbing& law, const Agent& self, const Agent& other);
Vec2 moussaid_law(const SfmParameters::Moussaid& law, const Agent& self, const Agent& other);
Vec2 elliptical_law(const SfmParameters::Elliptical& law, const Agent& self, const Agent& other);
Vec2 diamond_law(const SfmParameters::Diamond& law, const Agent& self, const Agent& other);
Vec2 learned_law(const PotentialTable& potential, const Agent& self, const Agent& other);
Vec2 social_law(const SfmParameters& parameters, const Agent& self, const Agent& other);

// Throws Error if the parameters have none.
const PotentialTable& potential_of(const SfmParameters& parameters);

Vec2 wall_law(const SfmParameters::Wall& law, const Agent& self, const Wall& wall);

// These two act between companions, in place of the law: spacing from each, and gaze and cohesion toward them all.
Vec2 spacing_law(const SfmParameters::Group& law, const Agent& self, Vec2 companion);
Vec2 group_law(const SfmParameters::Group& law, const Agent& self, std::span<const Vec2> companions);

// The distance between centres beyond which the chosen law gives less than `least` m/s^2, for any two people within
// these bounds.
double law_reach(const SfmParameters& parameters, double least, double radius, double mass, double speed);

}  // namespace crowdcheck
