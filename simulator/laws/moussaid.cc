// The law of Moussaid et al. (2009), which looks ahead along the relative velocity, so that people step aside early.
// With n the direction from the other person and d their distance, let D = lambda (v_i - v_j) - n, t = D / |D| and
// B = gamma |D|. Let theta be the signed angle from t to -n, and l the left normal of t. In the exponents, `n` and
// `n_prime` are parameters:
//
//   a = -A exp(-d / B) (exp(-(n_prime B theta)^2) t + sign(theta) exp(-(n B theta)^2) l)

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/laws/moussaid.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "simulator/laws/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {
namespace {

struct Moussaid {
  double strength;
  double range;
  double anticipation;
  double turning_focus;
  double braking_focus;

  static constexpr std::string_view kName = "moussaid";
  static constexpr LawAbilities kAbilities = {.always_listed = true};
  static constexpr auto kParameters = std::to_array<BoundParameter<Moussaid>>({
      {&Moussaid::strength, {"moussaid.A", 4.5, 0, 1e4, "m/s^2 at distance 0", 2}},
      {&Moussaid::range, {"moussaid.gamma", 0.35, 0.01, 100, "range in metres, at equal velocities", 0.35}},
      {&Moussaid::anticipation, {"moussaid.lambda", 2, 0, 100, "weight of the relative velocity"}},
      {&Moussaid::turning_focus, {"moussaid.n", 2, 0, 100, "angular focus of turning"}},
      {&Moussaid::braking_focus, {"moussaid.n_prime", 3, 0, 100, "angular focus of braking"}},
  });

  // Below this many radians the law turns neither way, so that rounding does not pick a side.
  static constexpr double kStraightAhead = 1e-5;

  [[nodiscard]] double reach(const ReachBounds& bounds) const {
    return range * (2 * anticipation * bounds.top_speed + 1) * bounds.e_foldings(std::numbers::sqrt2 * strength);
  }

  [[nodiscard]] Vec2 acceleration(const Agent& self, const Agent& other) const {
    const Vec2 toward = unit(other.at - self.at);
    const Vec2 interaction = anticipation * (self.velocity - other.velocity) + toward;  // D
    const double decay_length = range * norm(interaction);                              // B
    if (decay_length == 0) return {};
    const Vec2 along = unit(interaction);  // t
    const double angle = std::atan2(cross(along, toward) + 0.0, dot(along, toward) + 0.0);
    const double side = std::abs(angle) < kStraightAhead ? 0 : std::copysign(1, angle);
    const double braking = std::exp(-std::pow(braking_focus * decay_length * angle, 2));
    const double turning = side * std::exp(-std::pow(turning_focus * decay_length * angle, 2));
    return -strength * std::exp(-norm(other.at - self.at) / decay_length) *
           (braking * along + turning * left_normal(along));
  }

  struct Kernel {
    float strength;
    float range;
    float anticipation;
    float braking_focus;  // This and the next are squared, negated and scaled for exp2.
    float turning_focus;

    explicit Kernel(const Moussaid& law)
        : strength(static_cast<float>(law.strength)),
          range(static_cast<float>(law.range)),
          anticipation(static_cast<float>(law.anticipation)),
          braking_focus(static_cast<float>(-kLog2E * law.braking_focus * law.braking_focus)),
          turning_focus(static_cast<float>(-kLog2E * law.turning_focus * law.turning_focus)) {}

    HWY_INLINE void add(const WideAgent& i, const WideAgent& j, const Separation& apart, const WideMask& felt,
                        Wide2& on_i, Wide2& on_j) const {
      const Wide2 closing = anticipation * (i.velocity - j.velocity);
      const Wide2 interaction = closing - apart.normal;  // D
      const Wide squared = dot(interaction, interaction);
      const Wide inverse = inverse_root(squared);
      const Wide most = strength * exp2(apart.distance * inverse * (-kLog2E / range));
      const WideMask matters = felt & (most >= kNegligible / std::numbers::sqrt2_v<float>);
      if (lanes_of(matters) == 0) return;
      // The cross product is taken with `closing`, so that equal velocities give an exact zero.
      const Wide angle = atan2(cross(apart.normal, closing), -dot(interaction, apart.normal));
      const Wide spread = (range * range) * squared * angle * angle;  // (B theta)^2
      const Wide braking = exp2(braking_focus * spread);
      const Wide turning =
          zero_unless(abs(angle) >= static_cast<float>(kStraightAhead), copy_sign(exp2(turning_focus * spread), angle));
      const Wide2 push =
          zero_unless(matters, most * inverse) * mul_add(braking, interaction, turning * left_normal(interaction));
      on_i = on_i - push;
      on_j = on_j + push;
    }
  };
};

}  // namespace
}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

CROWDCHECK_DEFINE_FORCE_LAW(moussaid_law, Moussaid)
