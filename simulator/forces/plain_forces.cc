#include "simulator/forces/plain_forces.h"

#include <algorithm>
#include <cmath>

namespace crowdcheck {

Vec2 wall_acceleration(const ModelParameters::WallParameters& law, const Agent& self, const WallSegment& wall) {
  if (!wall.faces(self.at)) return {};
  const double overlap = self.radius - wall.distance(self.at);
  return law.strength * bounded_exp(overlap / law.range) / self.mass * unit(self.at - wall.closest_point(self.at));
}

Vec2 spacing_acceleration(const ModelParameters::GroupParameters& law, const Agent& self, Vec2 companion) {
  return norm(self.at - companion) < law.distance ? law.spacing * unit(self.at - companion) : Vec2{};
}

Vec2 gaze_and_cohesion_acceleration(const ModelParameters::GroupParameters& law, const Agent& self,
                                    std::span<const Vec2> companions) {
  Vec2 offsets;
  for (const Vec2 companion : companions) offsets += companion - self.at;
  const auto others = static_cast<double>(companions.size());
  const double beyond_view = std::asin(std::clamp(-dot(self.heading, unit(offsets)), 0.0, 1.0));  // alpha
  const bool astray = norm(offsets) / (others + 1) > others / 2;
  return (astray ? law.cohesion : 0) * unit(offsets) - law.gaze * beyond_view * self.velocity;
}

}  // namespace crowdcheck
