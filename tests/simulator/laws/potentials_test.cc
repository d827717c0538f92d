// Tests the diamond and learned laws against the numerical gradients of their potentials.

#include <gmock/gmock.h>

#include "tests/simulator/simulated_runs.h"
#include "tests/support/force_laws.h"
#include "tests/support/potentials.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

template <typename Height>
Vec2 negative_gradient(const Height& height, Vec2 at) {
  constexpr double kStep = 1e-6;
  return Vec2{height(at - Vec2{kStep, 0}) - height(at + Vec2{kStep, 0}),
              height(at - Vec2{0, kStep}) - height(at + Vec2{0, kStep})} /
         (2 * kStep);
}

// The other is at the origin. One in five has no heading.
Agent random_other(RandomStream& random) {
  const Vec2 heading = random.uniform() < 0.2 ? Vec2{} : unit(random.normal2());
  return {{}, random.uniform(0, 2) * unit(random.normal2()), heading};
}

PotentialCoordinates coordinates_about(const Agent& other, Vec2 at) {
  if (other.heading == Vec2{}) return {norm(at), norm(at), 0};
  const double stride = 0.4 * norm(other.velocity);
  const double sum = norm(at) + norm(at - stride * other.heading);
  return {std::sqrt(sum * sum - stride * stride) / 2, dot(at, other.heading), cross(other.heading, at)};
}

TEST(Potentials, TheDiamondLawIsMinusTheGradient) {
  const ModelParameters law =
      with_law(diamond_law(),
               {{"diamond.V0", 3}, {"diamond.sigma", 0.4}, {"diamond.stretch", 1.7}, {"diamond.asymmetry", 0.15}});
  RandomStream random({3, 4}, 0);
  for (int trial = 0; trial < 300; ++trial) {
    const Agent other = random_other(random);
    const Vec2 at = random.normal2();
    const auto height = [&](Vec2 place) {
      const PotentialCoordinates seen = coordinates_about(other, place);
      const double angle = std::atan2(seen.across, seen.along) + 0.15;
      return 3 * std::exp(-norm(place) * (std::abs(std::cos(angle)) / 1.7 + std::abs(std::sin(angle))) / 0.4);
    };
    const Vec2 expected = negative_gradient(height, at);
    // Within a millimetre of an edge the law is rounded, and the plain diamond has no gradient.
    const PotentialCoordinates in = coordinates_about(other, at);
    if (norm(at) * std::abs(std::sin(2 * (std::atan2(in.across, in.along) + 0.15))) < 0.004) continue;
    EXPECT_LT(norm(law_acceleration(law, {at, {}, -unit(at)}, other) - expected), 0.003 * norm(expected));
    EXPECT_LT(norm(law_acceleration(law, {at, {}, unit(at)}, other) - expected / 2), 0.003 * norm(expected));
  }
}

TEST(Potentials, TheLearnedLawIsMinusTheGradientOfWhatWasTabulated) {
  RandomStream random({5, 6}, 0);
  for (const bool planar : {false, true}) {
    ModelParameters law = with_law(learned_law());
    law.potential = known_potential(planar);
    for (int trial = 0; trial < 1000; ++trial) {
      const Agent other = random_other(random);
      const Vec2 at = random.uniform(0.4, 2.5) * unit(random.normal2());
      if (coordinates_about(other, at).minor < 0.02) continue;
      const Vec2 expected =
          negative_gradient([&](Vec2 place) { return known_height(coordinates_about(other, place), planar); }, at);
      EXPECT_LT(norm(law_acceleration(law, {at, {}, -unit(at)}, other) - expected),
                (planar ? 0.04 : 0.0002) * norm(expected));
    }
  }
}

TEST(Potentials, AreNegligibleBeyondTheirReachAndFiniteOnOneSpot) {
  ModelParameters parameters =
      with_law(diamond_law(),
               {{"diamond.V0", 3}, {"diamond.sigma", 0.4}, {"diamond.stretch", 1.7}, {"diamond.asymmetry", -0.5}});
  parameters.potential = known_potential(true);
  RandomStream random({7, 8}, 0);
  for (const ForceLaw* law : {&diamond_law(), &learned_law()}) {
    parameters.law = law;
    const double reach = law_reach(parameters, {0.001, 0.2, 80, 2});
    for (int trial = 0; trial < 2000; ++trial) {
      const Agent other = random_other(random);
      EXPECT_LE(norm(law_acceleration(parameters, {reach * unit(random.normal2()), {}, {}}, other)), 0.001);
      EXPECT_TRUE(std::isfinite(norm(law_acceleration(parameters, {}, other))));
    }
  }
}

TEST(Potentials, TheAsymmetryOfTheDiamondPicksTheSide) {
  Scene scene = noiseless_scene({walking("a", {-3, 0}, {1.3, 0}), walking("b", {3, 0}, {-1.3, 0})});
  scene.parameters.law = &diamond_law();
  for (const double asymmetry : {-0.1, 0.1}) {
    parameter_named("diamond.asymmetry").value_in(scene.parameters) = asymmetry;
    SimulatedRuns runs(scene);
    runs.advance_seconds(5);
    EXPECT_GT(runs.at(0).x, 1);
    EXPECT_LT(runs.at(0).y / asymmetry, -1);
  }
}

TEST(Potentials, OneThatIsMissingOrTooSteepIsRefused) {
  Scene scene = noiseless_scene({walking("a", {-1, 0}, {1, 0}), walking("b", {1, 0}, {-1, 0})});
  scene.parameters.law = &learned_law();
  EXPECT_THROW(SimulatedRuns(scene).step(), Error);
  for (const double slope : {1e7, std::nan("")}) {
    const auto slopes = [&](auto places) { return std::vector(places.size(), PotentialCoordinates{slope, 0, 0}); };
    EXPECT_THROW(PotentialTable("steep", false, slopes), Error);
  }
}

}  // namespace
}  // namespace crowdcheck
