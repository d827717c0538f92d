#include "simulator/forces/plain_forces.h"

#include <algorithm>
#include <cmath>

namespace crowdcheck {

Vec2 wall_acceleration(const ModelParameters::WallParameters& settings, const Agent& self, const WallSegment& wall) {
  if (!wall.faces(self.at)) return {};
  const double overlap = self.radius - wall.distance(self.at);
  return settings.strength * bounded_exp(overlap / settings.range) / self.mass *
         unit(self.at - wall.closest_point(self.at));
}

Vec2 spacing_acceleration(const ModelParameters::GroupParameters& settings, const Agent& self, Vec2 companion) {
  return norm(self.at - companion) < settings.distance ? settings.spacing * unit(self.at - companion) : Vec2{};
}

Vec2 gaze_and_cohesion_acceleration(const ModelParameters::GroupParameters& settings, const Agent& self,
                                    std::span<const Vec2> companions) {
  Vec2 offsets;
  for (const Vec2 companion : companions) offsets += companion - self.at;
  const auto others = static_cast<double>(companions.size());
  const double beyond_view = std::asin(std::clamp(-dot(self.heading, unit(offsets)), 0.0, 1.0));  // alpha
  const bool astray = norm(offsets) / (others + 1) > others / 2;
  return (astray ? settings.cohesion : 0) * unit(offsets) - settings.gaze * beyond_view * self.velocity;
}

}  // namespace crowdcheck
