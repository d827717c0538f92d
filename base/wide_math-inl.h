// Elementary functions on all lanes, accurate to a few parts in ten million.
#if defined(CROWDCHECK_BASE_WIDE_MATH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_BASE_WIDE_MATH_INL_H
#undef CROWDCHECK_BASE_WIDE_MATH_INL_H
#else
#define CROWDCHECK_BASE_WIDE_MATH_INL_H
#endif

#include <numbers>

#include "base/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

inline constexpr float kPi = std::numbers::pi_v<float>;
inline constexpr float kLog2E = std::numbers::log2e_v<float>;

// Evaluates a polynomial by Horner's rule. The coefficients are given from the constant term up.
HWY_INLINE Wide polynomial(const Wide& /*x*/, float last) { return last; }
template <typename... Rest>
HWY_INLINE Wide polynomial(const Wide& x, float first, Rest... rest) {
  return mul_add(polynomial(x, rest...), x, first);
}

// Computes 2^x, with x clamped to [-60, 30] so that products of the result neither overflow nor turn subnormal. It is
// the innermost call of every force law, and costs half as much as Highway's Exp.
HWY_INLINE Wide exp2(const Wide& x) {
  const Wide held = clamp(x, -60.0F, 30.0F);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  // Highway does not wrap these two instructions, which give x - floor(x) and multiply by 2^floor(x).
  Wide result;
  result.part[0].raw = _mm512_maskz_reduce_ps(kAllLanes, held.part[0].raw, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC);
  result = polynomial(result, 0.999999898F, 0.69315449F, 0.240141818F, 0.0558603371F, 0.00894959042F, 0.00189375406F);
  result.part[0].raw = _mm512_maskz_scalef_ps(kAllLanes, result.part[0].raw, held.part[0].raw);
  return result;
#else
  constexpr float kRounder = 0x1.8p23F;  // Adding this leaves the nearest integer in the lowest bits.
  const Wide shifted = held + kRounder;
  const Wide fraction = held - (shifted - kRounder);
  const Wide power = polynomial(fraction, 1.0F, 0.69314697F, 0.24022242F, 0.05550733F, 0.00967151F, 0.00132647F);
  return as_floats(as_words(power) + shift_left<23>(as_words(shifted)));
#endif
}

// Computes the natural logarithm of a positive, normal number, written as 2^k * m with m in [2/3, 4/3). Like atan(), it
// uses a Chebyshev fit where Highway's version has a division.
HWY_INLINE Wide log(const Wide& a) {
  constexpr uint32_t kTwoThirds = 0x3F2AAAABU;
  constexpr uint32_t kBias = 128U << 23U;
  const WideWords biased = shift_right<23>(as_words(a) + (kBias - kTwoThirds));  // k + 128
  const Wide excess = as_floats(as_words(a) + kBias - shift_left<23>(biased)) - 1.0F;
  const Wide ratio = polynomial(excess, 0.99999984F, -0.499999856F, 0.333379243F, -0.250041462F, 0.197965928F,
                                -0.164830175F, 0.171018097F, -0.150407637F);
  return mul_add(signed_value(biased) - 128.0F, std::numbers::ln2_v<float>, excess * ratio);
}

// The argument must be in [0, 1].
HWY_INLINE Wide atan(const Wide& a) {
  return a * polynomial(a * a, 0.999999882F, -0.333318127F, 0.199669618F, -0.140032902F, 0.0986886546F, -0.0588297532F,
                        0.0237805186F, -0.00455979199F);
}

// Returns the angle of (x, y) in (-pi, pi], or 0 for the zero vector.
HWY_INLINE Wide atan2(const Wide& y, const Wide& x) {
  const Wide across = abs(y);
  const Wide along = abs(x);
  const Wide small = atan(min(across, along) / max(max(across, along), 1e-30F));
  const Wide acute = choose(across > along, kPi / 2 - small, small);
  const Wide size = choose(x < 0.0F, kPi - acute, acute);
  return choose(y < 0.0F, -size, size);
}

// Returns (cos, sin) of an angle in [-pi/2, pi/2], by their Taylor series.
HWY_INLINE Wide2 direction_of(const Wide& angle) {
  const Wide square = angle * angle;
  return {polynomial(square, 1.0F, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40320, -1.0F / 3628800),
          angle * polynomial(square, 1.0F, -1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880, -1.0F / 39916800)};
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
