#include "simulator/laws.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

// Held below 2^30, like the kernels' own, so that a deep overlap with a short range stays finite.
double bounded_exp(double x) { return std::exp(std::min(x, 30 * std::numbers::ln2)); }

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
  const double stride = kStrideSeconds * norm(other.velocity);  // s
  const Vec2 from_here = self.at - other.at;                    // R
  const Vec2 from_next = from_here - stride * other.heading;
  const double sum = norm(from_here) + norm(from_next);
  const double focal = stride * norm(other.heading);  // Someone with no heading has no stride.
  const double minor = std::sqrt(std::max((sum * sum - focal * focal) / 4, kLeastEllipseSquared));  // b
  const Vec2 minor_gradient = sum / (4 * minor) * (unit(from_here) + unit(from_next));
  const double weight = -dot(self.heading, unit(from_here)) >= kCosineOfView ? 1 : 0.5;
  return weight * law.strength / law.range * std::exp(-minor / law.range) * minor_gradient;
}

Vec2 social_law(const SfmParameters& parameters, const Agent& self, const Agent& other) {
  if (parameters.law == Law::kHelbing) return helbing_law(parameters.helbing, self, other);
  if (parameters.law == Law::kMoussaid) return moussaid_law(parameters.moussaid, self, other);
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
  // The gradient of b is at most 2 long once b exceeds a third of the stride.
  const SfmParameters::Elliptical& law = parameters.elliptical;
  return law.range * folds(2 * law.strength / law.range) + kStrideSeconds * speed;
}

}  // namespace crowdcheck
