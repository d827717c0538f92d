#include "simulator/laws.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/error.h"
#include "simulator/potential_table.h"

namespace crowdcheck {
namespace {

// Held below 2^30, like the kernels' own, so that a deep overlap with a short range stays finite.
double bounded_exp(double x) { return std::exp(std::min(x, 30 * std::numbers::ln2)); }

// The one through `self` whose foci are `other` and the end of their next stride.
struct Ellipse {
  double minor;   // b,
  Vec2 gradient;  // and how it grows as `self` moves.
};

Ellipse stride_ellipse(const Agent& self, const Agent& other) {
  const double stride = kStrideSeconds * norm(other.velocity);  // s
  const Vec2 from_here = self.at - other.at;                    // R
  const Vec2 from_next = from_here - stride * other.heading;
  const double sum = norm(from_here) + norm(from_next);
  const double focal = stride * norm(other.heading);  // Someone with no heading has no stride.
  const double minor = std::sqrt(std::max((sum * sum - focal * focal) / 4, kLeastEllipseSquared));
  return {minor, sum / (4 * minor) * (unit(from_here) + unit(from_next))};
}

double view_weight(const Agent& self, const Agent& other) {
  return -dot(self.heading, unit(self.at - other.at)) >= kCosineOfView ? 1 : 0.5;
}

// The axes of the other's potential. Someone with no heading faces everyone and has no sides, so theirs is round.
struct Bearings {
  Vec2 ahead;
  Vec2 left;
};

Bearings bearings(const Agent& self, const Agent& other) {
  return {other.heading == Vec2{} ? unit(self.at - other.at) : other.heading, left_normal(other.heading)};
}

// |x|, with a parabola in place of its corner.
struct RoundedSize {
  double size;
  double slope;
};

RoundedSize rounded_size(double x) {
  const double slope = std::clamp(x / kDiamondRounding, -1.0, 1.0);
  return {slope * (x - slope * kDiamondRounding / 2), slope};
}

}  // namespace

Vec2 helbing_law(const SfmParameters::Helbing& law, const Agent& self, const Agent& other) {
  const Vec2 offset = self.at - other.at;
  const Vec2 normal = unit(offset);
  const double weight = law.behind + (1 - law.behind) * (1 - dot(self.heading, normal)) / 2;
  const double overlap = self.radius + other.radius - norm(offset);
  return law.strength * bounded_exp(overlap / law.range) * weight / self.mass * normal;
}

Vec2 moussaid_law(const SfmParameters::Moussaid& law, const Agent& self, const Agent& other) {
  const Vec2 toward = unit(other.at - self.at);
  const Vec2 interaction = law.anticipation * (self.velocity - other.velocity) + toward;  // D
  const double range = law.range * norm(interaction);                                     // B
  if (range == 0) return {};
  const Vec2 along = unit(interaction);  // t
  const double angle = std::atan2(cross(along, toward) + 0.0, dot(along, toward) + 0.0);
  const double side = std::abs(angle) < kStraightAhead ? 0 : std::copysign(1, angle);
  const double braking = std::exp(-std::pow(law.braking_focus * range * angle, 2));
  const double turning = side * std::exp(-std::pow(law.turning_focus * range * angle, 2));
  return -law.strength * std::exp(-norm(other.at - self.at) / range) * (braking * along + turning * left_normal(along));
}

Vec2 elliptical_law(const SfmParameters::Elliptical& law, const Agent& self, const Agent& other) {
  const Ellipse ellipse = stride_ellipse(self, other);
  return view_weight(self, other) * law.strength / law.range * std::exp(-ellipse.minor / law.range) * ellipse.gradient;
}

Vec2 diamond_law(const SfmParameters::Diamond& law, const Agent& self, const Agent& other) {
  const auto [ahead, left] = bearings(self, other);
  const double cosine = std::cos(law.asymmetry);
  const double sine = std::sin(law.asymmetry);
  const Bearings axes = {cosine * ahead - sine * left, sine * ahead + cosine * left};
  const RoundedSize along = rounded_size(dot(self.at - other.at, axes.ahead));
  const RoundedSize across = rounded_size(dot(self.at - other.at, axes.left));
  const double steepness = law.strength / law.range * std::exp(-(along.size / law.stretch + across.size) / law.range);
  return view_weight(self, other) * steepness * (along.slope / law.stretch * axes.ahead + across.slope * axes.left);
}

Vec2 learned_law(const PotentialTable& potential, const Agent& self, const Agent& other) {
  const Vec2 offset = self.at - other.at;
  const double fade = std::min((kPotentialReach - norm(offset)) / kPotentialFade, 1.0);
  if (fade <= 0) return {};
  const Ellipse ellipse = stride_ellipse(self, other);
  const Bearings axes = bearings(self, other);
  const PotentialCoordinates slope = potential.slopes({ellipse.minor, dot(offset, axes.ahead), dot(offset, axes.left)});
  return -fade * view_weight(self, other) *
         (slope.minor * ellipse.gradient + slope.along * axes.ahead + slope.across * axes.left);
}

const PotentialTable& potential_of(const SfmParameters& parameters) {
  if (!parameters.potential) throw Error("the learned law has been given no potential");
  return *parameters.potential;
}

Vec2 social_law(const SfmParameters& parameters, const Agent& self, const Agent& other) {
  if (parameters.law == Law::kHelbing) return helbing_law(parameters.helbing, self, other);
  if (parameters.law == Law::kMoussaid) return moussaid_law(parameters.moussaid, self, other);
  if (parameters.law == Law::kDiamond) return diamond_law(parameters.diamond, self, other);
  if (parameters.law == Law::kLearned) return learned_law(potential_of(parameters), self, other);
  return elliptical_law(parameters.elliptical, self, other);
}

Vec2 wall_law(const SfmParameters::Wall& law, const Agent& self, const Wall& wall) {
  if (!wall.faces(self.at)) return {};
  const double overlap = self.radius - wall.distance(self.at);
  return law.strength * bounded_exp(overlap / law.range) / self.mass * unit(self.at - wall.closest(self.at));
}

Vec2 spacing_law(const SfmParameters::Group& law, const Agent& self, Vec2 companion) {
  return norm(self.at - companion) < law.distance ? law.spacing * unit(self.at - companion) : Vec2{};
}

Vec2 group_law(const SfmParameters::Group& law, const Agent& self, std::span<const Vec2> companions) {
  Vec2 offsets;
  for (const Vec2 companion : companions) offsets += companion - self.at;
  const auto others = static_cast<double>(companions.size());
  const double beyond_view = std::asin(std::clamp(-dot(self.heading, unit(offsets)), 0.0, 1.0));  // alpha
  const bool astray = norm(offsets) / (others + 1) > others / 2;
  return (astray ? law.cohesion : 0) * unit(offsets) - law.gaze * beyond_view * self.velocity;
}

double law_reach(const SfmParameters& parameters, double least, double radius, double mass, double speed) {
  const auto folds = [&](double at_most) { return std::log(std::max(at_most / least, 1.0)); };
  if (parameters.law == Law::kHelbing) {
    return 2 * radius + parameters.helbing.range * folds(parameters.helbing.strength / mass);
  }
  if (parameters.law == Law::kMoussaid) {
    const SfmParameters::Moussaid& law = parameters.moussaid;
    return law.range * (2 * law.anticipation * speed + 1) * folds(std::numbers::sqrt2 * law.strength);
  }
  if (parameters.law == Law::kDiamond) {
    const SfmParameters::Diamond& law = parameters.diamond;
    const double steepest = law.strength / law.range * std::hypot(1, 1 / law.stretch);
    return std::max(law.stretch, 1.0) * (law.range * folds(steepest) + kDiamondRounding);
  }
  if (parameters.law == Law::kLearned) return kPotentialReach;
  // The gradient of b is at most 2 long once b exceeds a third of the stride.
  const SfmParameters::Elliptical& law = parameters.elliptical;
  return law.range * folds(2 * law.strength / law.range) + kStrideSeconds * speed;
}

}  // namespace crowdcheck
