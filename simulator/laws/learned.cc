// Minus the gradient of a potential that a neural network has learned from tracks, read from a PotentialTable. The
// force fades to zero at kPotentialReach, and is halved if the other person is out of view.

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/laws/learned.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "simulator/laws/definition-inl.h"
#include "simulator/laws/potential_geometry-inl.h"
#include "simulator/laws/potential_table-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {
namespace {

struct Learned {
  const PotentialTable* potential;

  static constexpr std::string_view kName = "learned";
  static constexpr LawAbilities kAbilities = {.uses_potential_table = true};
  static constexpr std::array<BoundParameter<Learned>, 0> kParameters = {};  // `crowdcheck train` fits the potential.

  [[nodiscard]] static double reach(const ReachBounds& /*bounds*/) { return kPotentialReach; }

  [[nodiscard]] Vec2 acceleration(const Agent& self, const Agent& other) const {
    const Vec2 offset = self.at - other.at;
    const double fade = std::min((kPotentialReach - norm(offset)) / kPotentialFadeWidth, 1.0);
    if (fade <= 0) return {};
    const StrideEllipse ellipse = stride_ellipse(self, other);
    const PotentialAxes axes = potential_axes(self, other);
    const PotentialCoordinates slope =
        potential->slopes({ellipse.minor, dot(offset, axes.ahead), dot(offset, axes.left)});
    return -fade * view_weight(self, other) *
           (slope.minor * ellipse.gradient + slope.along * axes.ahead + slope.across * axes.left);
  }

  struct Kernel {
    const float* values;
    bool planar;

    explicit Kernel(const Learned& law) : values(law.potential->values().data()), planar(law.potential->planar()) {}

    [[nodiscard]] HWY_INLINE Wide2 one_way(const WideAgent& self, const WideAgent& other, const Separation& apart,
                                           const WideMask& felt) const {
      const Wide fade =
          (static_cast<float>(kPotentialReach) - apart.distance) * static_cast<float>(1 / kPotentialFadeWidth);
      const WideMask matters = felt & (fade > 0.0F);
      if (lanes_of(matters) == 0) return {0.0F, 0.0F};
      const WideEllipse ellipse = stride_ellipse(other, apart);
      const Wide2 minor_gradient = (0.25F * ellipse.scale) * ellipse.normals;
      const Wide weight = min(fade, 1.0F) * choose(in_view(self, apart), -1.0F, -0.5F);
      if (!planar) return zero_unless(matters, (weight * line_slope(values, ellipse.minor)) * minor_gradient);
      const Wide2 ahead = facing(other, apart);
      const Wide2 left = left_normal(other.heading);
      WideCoordinates slope;
      planar_slopes(values, {ellipse.minor, dot(apart.offset, ahead), dot(apart.offset, left)}, apart.distance, slope);
      const Wide2 gradient = mul_add(slope.minor, minor_gradient, mul_add(slope.along, ahead, slope.across * left));
      return zero_unless(matters, weight * gradient);
    }
  };
};

}  // namespace
}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

CROWDCHECK_DEFINE_FORCE_LAW(learned_law, Learned)
