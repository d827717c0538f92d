// Helbing's exponential repulsion, as in Given-Wilson, Legay, Sedwards and Zendra, "Modelling of Machine-Aided Human
// Group Motion". With n the direction from the other person, d their distance, r the sum of the radii and e the
// heading:
//
//   a = A exp((r - d) / B) (lambda + (1 - lambda) (1 - e.n) / 2) n / mass

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/laws/helbing.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "simulator/laws/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {
namespace {

struct Helbing {
  double strength;
  double range;
  double behind;

  static constexpr std::string_view kName = "helbing";
  static constexpr LawAbilities kAbilities = {.always_listed = true};
  static constexpr auto kParameters = std::to_array<BoundParameter<Helbing>>({
      {&Helbing::strength, {"helbing.A", 300, 0, 1e6, "newtons of repulsion at touching distance", 50}},
      {&Helbing::range, {"helbing.B", 0.3, 0.01, 100, "metres over which it falls by a factor e", 0.3}},
      {&Helbing::behind, {"helbing.lambda", 0.4, 0, 1, "weight of someone directly behind", 0.3}},
  });

  [[nodiscard]] double reach(const ReachBounds& bounds) const {
    return 2 * bounds.largest_radius + range * bounds.e_foldings(strength / bounds.least_mass);
  }

  [[nodiscard]] Vec2 acceleration(const Agent& self, const Agent& other) const {
    const Vec2 offset = self.at - other.at;
    const Vec2 normal = unit(offset);
    const double weight = behind + (1 - behind) * (1 - dot(self.heading, normal)) / 2;
    const double overlap = self.radius + other.radius - norm(offset);
    return strength * bounded_exp(overlap / range) * weight / self.mass * normal;
  }

  struct Kernel {
    float strength;
    float per_metre;  // 1 / B, scaled for exp2.
    float sideways;   // The weight of someone to the side.
    float forward;    // How much more weight someone straight ahead has.

    explicit Kernel(const Helbing& law)
        : strength(static_cast<float>(law.strength)),
          per_metre(static_cast<float>(kLog2E / law.range)),
          sideways(static_cast<float>((1 + law.behind) / 2)),
          forward(static_cast<float>((1 - law.behind) / 2)) {}

    HWY_INLINE void add(const WideAgent& i, const WideAgent& j, const Separation& apart, const WideMask& felt,
                        Wide2& on_i, Wide2& on_j) const {
      const Wide force = strength * exp2((i.radius + j.radius - apart.distance) * per_metre);
      const Wide most_i = force * i.inverse_mass;
      const Wide most_j = force * j.inverse_mass;
      const Wide weight_i = mul_add(-forward, dot(i.heading, apart.normal), sideways);
      const Wide weight_j = mul_add(-forward, dot(j.heading, apart.normal), -sideways);
      on_i = mul_add(zero_unless(felt & (most_i >= kNegligible), most_i * weight_i), apart.normal, on_i);
      on_j = mul_add(zero_unless(felt & (most_j >= kNegligible), most_j * weight_j), apart.normal, on_j);
    }
  };
};

}  // namespace
}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

CROWDCHECK_DEFINE_FORCE_LAW(helbing_law, Helbing)
