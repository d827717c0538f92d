// The laws of simulator/laws.h on all lanes. Each works out both people's accelerations at once, and gives an
// exact zero wherever the force is negligible, so that it does not matter which distant pairs are looked at.
#if defined(CROWDCHECK_SIMULATOR_LAWS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_SIMULATOR_LAWS_INL_H
#undef CROWDCHECK_SIMULATOR_LAWS_INL_H
#else
#define CROWDCHECK_SIMULATOR_LAWS_INL_H
#endif

#include "base/wide_math-inl.h"
#include "simulator/laws.h"
#include "simulator/motion.h"
#include "simulator/potential_table-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// A law loads from these what it needs, and the compiler drops the rest.
struct WideAgent {
  Wide2 at;
  Wide2 velocity;
  Wide2 heading;
  Wide radius;
  Wide inverse_mass;
  Wide halo;
  Wide heft;
};

HWY_INLINE WideAgent load_agent(const Body& body, const Drive& drive) {
  return {load(body.at),      load(body.velocity), load(drive.heading), body.radius,
          drive.inverse_mass, drive.halo,          drive.heft};
}

struct Separation {
  Wide2 offset;  // From the second to the first,
  Wide2 normal;  // and its direction, n.
  Wide distance;
};

HWY_INLINE Separation separation(const Wide2& first, const Wide2& second) {
  const Wide2 offset = first - second;
  const Wide squared = mul_add(offset.x, offset.x, mul_add(offset.y, offset.y, 1e-20F));
  const Wide inverse = rough_inverse_root(squared);
  return {offset, inverse * offset, squared * inverse};
}

struct WideHelbing {
  float strength;
  float per_metre;  // In powers of two.
  float sideways;   // The weight of someone to the side, and how much it grows straight ahead.
  float forward;

  explicit WideHelbing(const SfmParameters::Helbing& law)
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
    on_i = mul_add(only(felt & (most_i >= kNegligible), most_i * weight_i), apart.normal, on_i);
    on_j = mul_add(only(felt & (most_j >= kNegligible), most_j * weight_j), apart.normal, on_j);
  }
};

struct WideMoussaid {
  float strength;
  float range;
  float anticipation;
  float braking_focus;  // Squared, negated and in powers of two, like the next.
  float turning_focus;

  explicit WideMoussaid(const SfmParameters::Moussaid& law)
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
        only(abs(angle) >= static_cast<float>(kStraightAhead), copy_sign(exp2(turning_focus * spread), angle));
    const Wide2 push =
        only(matters, most * inverse) * mul_add(braking, interaction, turning * left_normal(interaction));
    on_i = on_i - push;
    on_j = on_j + push;
  }
};

// A law that is the slope of a potential about the other person, and so differs each way.
template <typename Potential>
struct EachWay {
  Potential potential;

  HWY_INLINE void add(const WideAgent& i, const WideAgent& j, const Separation& apart, const WideMask& felt,
                      Wide2& on_i, Wide2& on_j) const {
    on_i = on_i + potential.one_way(i, j, apart, felt);
    on_j = on_j + potential.one_way(j, i, {-apart.offset, -apart.normal, apart.distance}, felt);
  }
};

struct WideEllipse {
  Wide minor;  // b. Its gradient is a quarter of the product of the next two.
  Wide scale;
  Wide2 normals;
};

HWY_INLINE WideEllipse stride_ellipse(const WideAgent& other, const Separation& apart) {
  const Wide2 stride = (static_cast<float>(kStrideSeconds) * norm(other.velocity)) * other.heading;
  const Separation next = separation(apart.offset, stride);
  const Wide sum = apart.distance + next.distance;
  const Wide minor_squared = max(0.25F * (sum * sum - dot(stride, stride)), static_cast<float>(kLeastEllipseSquared));
  const Wide inverse_minor = inverse_root(minor_squared);
  return {minor_squared * inverse_minor, sum * inverse_minor, apart.normal + next.normal};
}

HWY_INLINE WideMask in_view(const WideAgent& self, const Separation& apart) {
  return -dot(self.heading, apart.normal) >= static_cast<float>(kCosineOfView);
}

// Someone with no heading faces everyone.
HWY_INLINE Wide2 facing(const WideAgent& other, const Separation& apart) {
  return choose(dot(other.heading, other.heading) > 0.0F, other.heading, apart.normal);
}

struct WideElliptical {
  float slope;  // V0 / sigma
  float per_metre;

  explicit WideElliptical(const SfmParameters::Elliptical& law)
      : slope(static_cast<float>(law.strength / law.range)), per_metre(static_cast<float>(-kLog2E / law.range)) {}

  [[nodiscard]] HWY_INLINE Wide2 one_way(const WideAgent& self, const WideAgent& other, const Separation& apart,
                                         const WideMask& felt) const {
    const WideEllipse ellipse = stride_ellipse(other, apart);
    const Wide steepness = slope * exp2(ellipse.minor * per_metre);
    const Wide weight = choose(in_view(self, apart), 0.25F, 0.125F);
    const WideMask matters = felt & (steepness >= kNegligible / 2);
    return only(matters, weight * steepness * ellipse.scale) * ellipse.normals;
  }
};

struct WideDiamond {
  float slope;  // V0 / sigma
  float per_metre;
  float squash;  // 1 / stretch
  float cosine;  // Of the asymmetry, like the next.
  float sine;
  float least_steepness;

  explicit WideDiamond(const SfmParameters::Diamond& law)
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
    const Wide size = squash * end * mul_add(-kRounding / 2, end, along) + side * mul_add(-kRounding / 2, side, across);
    const Wide steepness = slope * exp2(size * per_metre);
    const Wide weight = choose(in_view(self, apart), 1.0F, 0.5F);
    return only(felt & (steepness >= least_steepness), weight * steepness) * mul_add(squash * end, ahead, side * left);
  }
};

struct WideLearned {
  const float* values;
  bool planar;

  explicit WideLearned(const PotentialTable& table) : values(table.values().data()), planar(table.planar()) {}

  [[nodiscard]] HWY_INLINE Wide2 one_way(const WideAgent& self, const WideAgent& other, const Separation& apart,
                                         const WideMask& felt) const {
    const Wide fade = (static_cast<float>(kPotentialReach) - apart.distance) * static_cast<float>(1 / kPotentialFade);
    const WideMask matters = felt & (fade > 0.0F);
    if (lanes_of(matters) == 0) return {0.0F, 0.0F};
    const WideEllipse ellipse = stride_ellipse(other, apart);
    const Wide2 minor_gradient = (0.25F * ellipse.scale) * ellipse.normals;
    const Wide weight = min(fade, 1.0F) * choose(in_view(self, apart), -1.0F, -0.5F);
    if (!planar) return only(matters, (weight * line_slope(values, ellipse.minor)) * minor_gradient);
    const Wide2 ahead = facing(other, apart);
    const Wide2 left = left_normal(other.heading);
    WideCoordinates slope;
    planar_slopes(values, {ellipse.minor, dot(apart.offset, ahead), dot(apart.offset, left)}, apart.distance, slope);
    const Wide2 gradient = mul_add(slope.minor, minor_gradient, mul_add(slope.along, ahead, slope.across * left));
    return only(matters, weight * gradient);
  }
};

// The law between walkers that stand for groups. It acts across the gap between their halos, but no harder than across
// kSoftGap until the cores themselves are that close. So groups can push through each other, as they must in a door.
template <typename WideLaw>
struct BetweenHalos {
  static constexpr float kSoftGap = 0.3F;
  WideLaw law;

  HWY_INLINE void add(WideAgent i, WideAgent j, const Separation& apart, const WideMask& felt, Wide2& on_i,
                      Wide2& on_j) const {
    const Wide radii = i.radius + j.radius;
    const Wide halos = i.halo + j.halo;
    const Wide distance = max(apart.distance - halos, min(apart.distance, radii + kSoftGap));
    i.inverse_mass = i.inverse_mass * (i.heft * j.heft);
    j.inverse_mass = j.inverse_mass * (i.heft * j.heft);
    law.add(i, j, {distance * apart.normal, apart.normal, distance}, felt, on_i, on_j);
  }
};

template <typename WideLaw, typename Use>
HWY_INLINE void use_between(const Motion& motion, const WideLaw& law, const Use& use) {
  motion.fused ? use(BetweenHalos<WideLaw>{law}) : use(law);
}

template <typename Potential, typename Use>
HWY_INLINE void use_each_way(const Motion& motion, const Potential& potential, const Use& use) {
  use_between(motion, EachWay<Potential>{potential}, use);
}

// Calls use(law) with the scene's law.
template <typename Use>
HWY_INLINE void with_law(const Motion& motion, const Use& use) {
  const SfmParameters& parameters = motion.parameters();
  if (parameters.law == Law::kHelbing) use_between(motion, WideHelbing(parameters.helbing), use);
  if (parameters.law == Law::kMoussaid) use_between(motion, WideMoussaid(parameters.moussaid), use);
  if (parameters.law == Law::kElliptical) use_each_way(motion, WideElliptical(parameters.elliptical), use);
  if (parameters.law == Law::kDiamond) use_each_way(motion, WideDiamond(parameters.diamond), use);
  if (parameters.law == Law::kLearned) use_each_way(motion, WideLearned(potential_of(parameters)), use);
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
