// Tests the plain equations of the forces against the numerical gradients of their potentials, and against known
// values.

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <numbers>

#include "base/random.h"
#include "simulator/forces/plain_forces.h"
#include "tests/support/force_laws.h"

namespace crowdcheck {
namespace {

Vec2 negative_gradient(const std::function<double(Vec2)>& potential, Vec2 at) {
  constexpr double kStep = 1e-6;
  return Vec2{potential(at - Vec2{kStep, 0}) - potential(at + Vec2{kStep, 0}),
              potential(at - Vec2{0, kStep}) - potential(at + Vec2{0, kStep})} /
         (2 * kStep);
}

Agent random_agent(RandomStream& random) {
  return {random.normal2(), random.normal2(), unit(random.normal2()), random.uniform(0.15, 0.3),
          random.uniform(50, 90)};
}

TEST(PlainEquations, HelbingIsTheGradientOfItsPotential) {
  const ModelParameters law = with_law(helbing_law(), {{"helbing.A", 500}, {"helbing.B", 0.4}, {"helbing.lambda", 1}});
  RandomStream random({1, 2}, 0);
  for (int trial = 0; trial < 200; ++trial) {
    const Agent self = random_agent(random);
    const Agent other = random_agent(random);
    const auto potential = [&](Vec2 at) {
      return 500 * 0.4 * std::exp((self.radius + other.radius - norm(at - other.at)) / 0.4) / self.mass;
    };
    EXPECT_LT(norm(law_acceleration(law, self, other) - negative_gradient(potential, self.at)), 1e-6);
  }
}

TEST(PlainEquations, HelbingWeighsSomeoneBehindByLambda) {
  const Agent self = {{0, 0}, {}, {1, 0}};
  const ModelParameters law =
      with_law(helbing_law(), {{"helbing.A", 300}, {"helbing.B", 0.3}, {"helbing.lambda", 0.25}});
  const double ahead = norm(law_acceleration(law, self, {{1, 0}, {}, {}}));
  EXPECT_NEAR(ahead, 300.0 / 80 * std::exp(-2), 1e-12);
  EXPECT_NEAR(norm(law_acceleration(law, self, {{-1, 0}, {}, {}})), 0.25 * ahead, 1e-12);
}

TEST(PlainEquations, EllipticalIsTheGradientOfItsPotential) {
  RandomStream random({3, 4}, 0);
  for (int trial = 0; trial < 200; ++trial) {
    const Agent self = random_agent(random);
    const Agent other = random_agent(random);
    const double s = 0.4 * norm(other.velocity);
    const auto potential = [&](Vec2 at) {
      const double sum = norm(at - other.at) + norm(at - other.at - s * other.heading);
      return 2.1 * std::exp(-std::sqrt(sum * sum - s * s) / 2 / 0.3);
    };
    const double degrees = std::acos(dot(self.heading, unit(other.at - self.at))) * 180 / std::numbers::pi;
    const Vec2 expected = (degrees <= 100 ? 1 : 0.5) * negative_gradient(potential, self.at);
    EXPECT_LT(norm(law_acceleration(with_law(elliptical_law()), self, other) - expected), 1e-5);
  }
}

TEST(PlainEquations, WallsAndPillarsAreTheGradientsOfTheirPotentials) {
  RandomStream random({5, 6}, 0);
  for (const WallSegment& wall :
       {WallSegment{{-1, 0}, {1, 0.5}, 0, {}, true}, WallSegment{{0, 0}, {0, 0}, 0.1, {}, true}}) {
    for (int trial = 0; trial < 100; ++trial) {
      const Agent self = random_agent(random);
      const auto potential = [&](Vec2 at) {
        return 200 * 0.2 * std::exp((self.radius - wall.distance(at)) / 0.2) / self.mass;
      };
      EXPECT_LT(norm(wall_acceleration({200, 0.2}, self, wall) - negative_gradient(potential, self.at)), 1e-6);
    }
  }
}

TEST(PlainEquations, MoussaidBrakesHeadOnAndTurnsAwayOtherwise) {
  const Agent self = {{0, 0}, {1, 0}, {1, 0}};
  const ModelParameters law = with_law(moussaid_law());
  // D = 2 * 2 + 1, so B = 1.75.
  const Vec2 head_on = law_acceleration(law, self, {{2, 0}, {-1, 0}, {}});
  EXPECT_NEAR(head_on.x, -4.5 * std::exp(-2 / 1.75), 1e-12);
  EXPECT_EQ(head_on.y, 0);
  EXPECT_LT(law_acceleration(law, self, {{2, 0.1}, {-1, 0}, {}}).y, -1);
  EXPECT_GT(law_acceleration(law, self, {{2, -0.1}, {-1, 0}, {}}).y, 1);
}

TEST(PlainEquations, GroupForcesBrakeTheLeaderGatherAndMakeRoom) {
  const Agent self = {{0, 0}, {1, 0}, {1, 0}};
  const auto from = [&](Vec2 companion) {
    return gaze_and_cohesion_acceleration({}, self, std::vector{companion}) + spacing_acceleration({}, self, companion);
  };
  EXPECT_EQ(from({0, 0.9}), (Vec2{0, 0}));
  EXPECT_EQ(from({0, 0.6}), (Vec2{0, -1}));
  EXPECT_EQ(from({0, 1.1}), (Vec2{0, 3}));
  EXPECT_NEAR(from({-0.6, 0.6}).x, -4 * std::numbers::pi / 4, 1e-12);
}

}  // namespace
}  // namespace crowdcheck
