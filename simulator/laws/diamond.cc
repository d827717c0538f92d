// A potential whose contours are diamonds, so that its sharp tip turns aside those who come nearly head on. With
// x and y along and across the other person's heading, after that is turned to the right by `asymmetry`, the
// acceleration is minus the gradient of V0 exp(-(|x| / stretch + |y|) / sigma). It is halved if the other person is out
// of view.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/laws/diamond.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "simulator/laws/definition-inl.h"
#include "simulator/laws/potential_geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {
namespace {

struct Diamond {
  double strength;
  double range;
  double stretch;
  double asymmetry;

  static constexpr std::string_view kName = "diamond";
  static constexpr LawAbilities kAbilities = {};
  static constexpr auto kParameters = std::to_array<BoundParameter<Diamond>>({
      {&Diamond::strength, {"diamond.V0", 2.1, 0, 1e4, "height of the potential, m^2/s^2", 1}},
      {&Diamond::range, {"diamond.sigma", 0.3, 0.01, 100, "its range to the sides, in metres", 0.3}},
      {&Diamond::stretch, {"diamond.stretch", 1, 0.1, 10, "its length over its width"}},
      {&Diamond::asymmetry,
       {"diamond.asymmetry", 0, -1, 1, "radians by which its tip is turned to the right; above 0, people keep right"}},
  });

  // The edges are rounded over this many metres to either side, so that a rounding error does not pick a side.
  static constexpr double kDiamondRounding = 0.001;

  // |x|, with a parabola in place of its corner.
  struct RoundedSize {
    double size;
    double slope;
  };

  static RoundedSize rounded_size(double x) {
    const double slope = std::clamp(x / kDiamondRounding, -1.0, 1.0);
    return {slope * (x - slope * kDiamondRounding / 2), slope};
  }

  [[nodiscard]] double reach(const ReachBounds& bounds) const {
    const double steepest = strength / range * std::hypot(1, 1 / stretch);
    return std::max(stretch, 1.0) * (range * bounds.e_foldings(steepest) + kDiamondRounding);
  }

  [[nodiscard]] Vec2 acceleration(const Agent& self, const Agent& other) const {
    const auto [ahead, left] = potential_axes(self, other);
    const double cosine = std::cos(asymmetry);
    const double sine = std::sin(asymmetry);
    const PotentialAxes axes = {cosine * ahead - sine * left, sine * ahead + cosine * left};
    const RoundedSize along = rounded_size(dot(self.at - other.at, axes.ahead));
    const RoundedSize across = rounded_size(dot(self.at - other.at, axes.left));
    const double steepness = strength / range * std::exp(-(along.size / stretch + across.size) / range);
    return view_weight(self, other) * steepness * (along.slope / stretch * axes.ahead + across.slope * axes.left);
  }

  struct Kernel {
    float slope;      // V0 / sigma
    float per_metre;  // -1 / sigma, scaled for exp2.
    float squash;     // 1 / stretch
    float cosine;     // This and the next are of the asymmetry.
    float sine;
    float least_steepness;

    explicit Kernel(const Diamond& law)
        : slope(static_cast<float>(law.strength / law.range)),
          per_metre(static_cast<float>(-kLog2E / law.range)),
          squash(static_cast<float>(1 / law.stretch)),
          cosine(static_cast<float>(std::cos(law.asymmetry))),
          sine(static_cast<float>(std::sin(law.asymmetry))),
          least_steepness(kNegligible / std::sqrt(1 + squash * squash)) {}

    [[nodiscard]] HWY_INLINE Wide2 one_way(const WideAgent& self, const WideAgent& other, const Separation& apart,
                                           const WideMask& felt) const {
      constexpr auto kRounding = static_cast<float>(kDiamondRounding);
      const Wide2 ahead = mul_add(cosine, facing(other, apart), -sine * left_normal(other.heading));
      const Wide2 left = mul_add(sine, facing(other, apart), cosine * left_normal(other.heading));
      const Wide along = dot(apart.offset, ahead);
      const Wide across = dot(apart.offset, left);
      const Wide end = clamp(along * (1 / kRounding), -1.0F, 1.0F);
      const Wide side = clamp(across * (1 / kRounding), -1.0F, 1.0F);
      const Wide size =
          squash * end * mul_add(-kRounding / 2, end, along) + side * mul_add(-kRounding / 2, side, across);
      const Wide steepness = slope * exp2(size * per_metre);
      const Wide weight = choose(in_view(self, apart), 1.0F, 0.5F);
      return zero_unless(felt & (steepness >= least_steepness), weight * steepness) *
             mul_add(squash * end, ahead, side * left);
    }
  };
};

}  // namespace
}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

CROWDCHECK_DEFINE_FORCE_LAW(diamond_law, Diamond)
