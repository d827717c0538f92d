// The law of Helbing and Molnar (1995), which keeps clear of the other person's next stride. The acceleration is minus
// the gradient of V0 exp(-b / sigma), where b is the semi-minor axis of the ellipse in potential_geometry.h. It is
// halved if the other person is out of view.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/laws/elliptical.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "simulator/laws/definition-inl.h"
#include "simulator/laws/potential_geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {
namespace {

struct Elliptical {
  double strength;
  double range;

  static constexpr std::string_view kName = "elliptical";
  static constexpr LawAbilities kAbilities = {.always_listed = true};
  static constexpr auto kParameters = std::to_array<BoundParameter<Elliptical>>({
      {&Elliptical::strength, {"elliptical.V0", 2.1, 0, 1e4, "height of the potential, m^2/s^2", 1}},
      {&Elliptical::range, {"elliptical.sigma", 0.3, 0.01, 100, "its range in metres", 0.3}},
  });

  [[nodiscard]] double reach(const ReachBounds& bounds) const {
    // The gradient of b is at most 2 long once b exceeds a third of the stride.
    return range * bounds.e_foldings(2 * strength / range) + kStrideSeconds * bounds.top_speed;
  }

  [[nodiscard]] Vec2 acceleration(const Agent& self, const Agent& other) const {
    const StrideEllipse ellipse = stride_ellipse(self, other);
    return view_weight(self, other) * strength / range * std::exp(-ellipse.minor / range) * ellipse.gradient;
  }

  struct Kernel {
    float slope;      // V0 / sigma
    float per_metre;  // -1 / sigma, scaled for exp2.

    explicit Kernel(const Elliptical& law)
        : slope(static_cast<float>(law.strength / law.range)), per_metre(static_cast<float>(-kLog2E / law.range)) {}

    [[nodiscard]] HWY_INLINE Wide2 one_way(const WideAgent& self, const WideAgent& other, const Separation& apart,
                                           const WideMask& felt) const {
      const WideEllipse ellipse = stride_ellipse(other, apart);
      const Wide steepness = slope * exp2(ellipse.minor * per_metre);
      const Wide weight = choose(in_view(self, apart), 0.25F, 0.125F);
      const WideMask matters = felt & (steepness >= kNegligible / 2);
      return zero_unless(matters, weight * steepness * ellipse.scale) * ellipse.normals;
    }
  };
};

}  // namespace
}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

CROWDCHECK_DEFINE_FORCE_LAW(elliptical_law, Elliptical)
