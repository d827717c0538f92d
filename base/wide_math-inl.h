// Elementary functions on all lanes, accurate to a few parts in ten million.
#if defined(CROWDCHECK_BASE_WIDE_MATH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_BASE_WIDE_MATH_INL_H
#undef CROWDCHECK_BASE_WIDE_MATH_INL_H
#else
#define CROWDCHECK_BASE_WIDE_MATH_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>

#include <numbers>

#include "base/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

inline constexpr float kPi = std::numbers::pi_v<float>;
inline constexpr float kLog2E = std::numbers::log2e_v<float>;

// Horner's rule, from the constant term up.
HWY_INLINE Wide polynomial(const Wide& /*x*/, float last) { return last; }
template <typename... Rest>
HWY_INLINE Wide polynomial(const Wide& x, float first, Rest... rest) {
  return mul_add(polynomial(x, rest...), x, first);
}

// 2^x, with x held to [-60, 30] so that products of the result neither overflow nor turn subnormal. It is the
// innermost call of every force law, and half the cost of Highway's Exp.
HWY_INLINE Wide exp2(const Wide& x) {
  constexpr float kRounder = 0x1.8p23F;  // Adding this leaves the nearest integer in the lowest bits.
  const Wide held = clamp(x, -60.0F, 30.0F);
  const Wide shifted = held + kRounder;
  const Wide fraction = held - (shifted - kRounder);
  const Wide power = polynomial(fraction, 1.0F, 0.69314697F, 0.24022242F, 0.05550733F, 0.00967151F, 0.00132647F);
  return as_floats(as_words(power) + shift_left<23>(as_words(shifted)));
}

CROWDCHECK_LANEWISE(Wide, log(const Wide& a), hn::Log(FloatTag(), a.part[k]))
CROWDCHECK_LANEWISE(Wide, atan(const Wide& a), hn::Atan(FloatTag(), a.part[k]))

// The angle of (x, y) in (-pi, pi]; 0 for the zero vector.
HWY_INLINE Wide atan2(const Wide& y, const Wide& x) {
  const Wide across = abs(y);
  const Wide along = abs(x);
  const Wide small = atan(min(across, along) / max(max(across, along), 1e-30F));
  const Wide acute = choose(across > along, kPi / 2 - small, small);
  const Wide size = choose(x < 0.0F, kPi - acute, acute);
  return choose(y < 0.0F, -size, size);
}

// (cos, sin) of an angle in [-pi/2, pi/2], by their Taylor series.
HWY_INLINE Wide2 direction_of(const Wide& angle) {
  const Wide square = angle * angle;
  return {polynomial(square, 1.0F, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40320, -1.0F / 3628800),
          angle * polynomial(square, 1.0F, -1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880, -1.0F / 39916800)};
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
