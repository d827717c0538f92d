// Arithmetic on all kLanes lanes at once, compiled for each instruction set. A Wide holds one float for each lane, in
// as many of the CPU's vectors (its parts) as that takes. So a kernel is written once and reads like the scalar
// formula.

// Highway includes this header again for each target, which this guard allows.
#if defined(CROWDCHECK_BASE_WIDE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_BASE_WIDE_INL_H
#undef CROWDCHECK_BASE_WIDE_INL_H
#else
#define CROWDCHECK_BASE_WIDE_INL_H
#endif

#include <hwy/highway.h>

#include <cstring>

#include "base/lanes.h"

// The loop is unrolled, so that the parts stay in registers.
#define CROWDCHECK_EACH_PART _Pragma("GCC unroll 4") for (size_t k = 0; k < kParts; ++k)

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kLanes>;
using WordTag = hn::RebindToUnsigned<FloatTag>;
using IntTag = hn::RebindToSigned<FloatTag>;
inline constexpr size_t kPartLanes = hn::MaxLanes(FloatTag());
inline constexpr size_t kParts = kLanes / kPartLanes;

// Vector types carry attributes that std::array would drop, hence the plain arrays.
// NOLINTBEGIN(modernize-loop-convert): the loop is the macro's.
struct Wide {
  hn::Vec<FloatTag> part[kParts];

  HWY_INLINE Wide() = default;
  HWY_INLINE Wide(float value) { CROWDCHECK_EACH_PART part[k] = hn::Set(FloatTag(), value); }
  HWY_INLINE Wide(const Floats& from) { CROWDCHECK_EACH_PART part[k] = hn::Load(FloatTag(), &from[k * kPartLanes]); }
};

struct WideWords {
  hn::Vec<WordTag> part[kParts];

  HWY_INLINE WideWords() = default;
  HWY_INLINE WideWords(uint32_t value) { CROWDCHECK_EACH_PART part[k] = hn::Set(WordTag(), value); }
  HWY_INLINE WideWords(const Words& from) { CROWDCHECK_EACH_PART part[k] = hn::Load(WordTag(), &from[k * kPartLanes]); }
};

struct WideMask {
  hn::Mask<FloatTag> part[kParts];
};
// NOLINTEND(modernize-loop-convert)

#define CROWDCHECK_LANEWISE(Result, signature, expression) \
  HWY_INLINE Result signature {                            \
    Result result;                                         \
    CROWDCHECK_EACH_PART result.part[k] = expression;      \
    return result;                                         \
  }

// clang-format off
CROWDCHECK_LANEWISE(Wide, operator+(const Wide& a, const Wide& b), hn::Add(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(Wide, operator-(const Wide& a, const Wide& b), hn::Sub(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(Wide, operator*(const Wide& a, const Wide& b), hn::Mul(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(Wide, operator/(const Wide& a, const Wide& b), hn::Div(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(Wide, operator-(const Wide& a), hn::Neg(a.part[k]))
CROWDCHECK_LANEWISE(Wide, mul_add(const Wide& a, const Wide& b, const Wide& c), hn::MulAdd(a.part[k], b.part[k], c.part[k]))
CROWDCHECK_LANEWISE(Wide, min(const Wide& a, const Wide& b), hn::Min(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(Wide, max(const Wide& a, const Wide& b), hn::Max(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(Wide, abs(const Wide& a), hn::Abs(a.part[k]))
CROWDCHECK_LANEWISE(Wide, sqrt(const Wide& a), hn::Sqrt(a.part[k]))
CROWDCHECK_LANEWISE(Wide, copy_sign(const Wide& size, const Wide& sign), hn::CopySign(size.part[k], sign.part[k]))

CROWDCHECK_LANEWISE(WideMask, operator<(const Wide& a, const Wide& b), hn::Lt(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(WideMask, operator<=(const Wide& a, const Wide& b), hn::Le(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(WideMask, operator>(const Wide& a, const Wide& b), hn::Gt(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(WideMask, operator>=(const Wide& a, const Wide& b), hn::Ge(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(WideMask, operator&(const WideMask& a, const WideMask& b), hn::And(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(WideMask, operator|(const WideMask& a, const WideMask& b), hn::Or(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(WideMask, operator^(const WideMask& a, const WideMask& b), hn::Xor(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(WideMask, operator!(const WideMask& a), hn::Not(a.part[k]))
CROWDCHECK_LANEWISE(Wide, choose(const WideMask& m, const Wide& yes, const Wide& no), hn::IfThenElse(m.part[k], yes.part[k], no.part[k]))
CROWDCHECK_LANEWISE(Wide, zero_unless(const WideMask& m, const Wide& yes), hn::IfThenElseZero(m.part[k], yes.part[k]))

CROWDCHECK_LANEWISE(WideWords, operator+(const WideWords& a, const WideWords& b), hn::Add(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(WideWords, operator-(const WideWords& a, const WideWords& b), hn::Sub(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(WideWords, operator^(const WideWords& a, const WideWords& b), hn::Xor(a.part[k], b.part[k]))
CROWDCHECK_LANEWISE(WideMask, same(const WideWords& a, const WideWords& b), hn::RebindMask(FloatTag(), hn::Eq(a.part[k], b.part[k])))
template <int kBits> CROWDCHECK_LANEWISE(WideWords, shift_left(const WideWords& a), hn::ShiftLeft<kBits>(a.part[k]))
template <int kBits> CROWDCHECK_LANEWISE(WideWords, shift_right(const WideWords& a), hn::ShiftRight<kBits>(a.part[k]))
template <int kBits> CROWDCHECK_LANEWISE(WideWords, rotate_left(const WideWords& a), hn::RotateRight<32 - kBits>(a.part[k]))

// The first two reinterpret the bits as the other type. The third converts a word, read as a signed integer, to a
// float.
CROWDCHECK_LANEWISE(WideWords, as_words(const Wide& a), hn::BitCast(WordTag(), a.part[k]))
CROWDCHECK_LANEWISE(Wide, as_floats(const WideWords& a), hn::BitCast(FloatTag(), a.part[k]))
CROWDCHECK_LANEWISE(Wide, signed_value(const WideWords& a), hn::ConvertTo(FloatTag(), hn::BitCast(IntTag(), a.part[k])))
    // clang-format on

    CROWDCHECK_LANEWISE(Wide, load_unaligned(const float* from), hn::LoadU(FloatTag(), from + k * kPartLanes))

        HWY_INLINE void store(const Wide& value, Floats& to) {
  CROWDCHECK_EACH_PART hn::Store(value.part[k], FloatTag(), &to[k * kPartLanes]);
}

HWY_INLINE void store(const WideWords& value, Words& to) {
  CROWDCHECK_EACH_PART hn::Store(value.part[k], WordTag(), &to[k * kPartLanes]);
}

HWY_INLINE void store(const Wide& value, Numbers& to) {
  const hn::CappedTag<double, kLanes> doubles;
  const hn::Rebind<float, decltype(doubles)> floats;
  Floats narrow;
  store(value, narrow);
  for (size_t lane = 0; lane < kLanes; lane += hn::Lanes(doubles)) {
    hn::Store(hn::PromoteTo(doubles, hn::Load(floats, &narrow[lane])), doubles, &to[lane]);
  }
}

HWY_INLINE LaneMask lanes_of(const WideMask& mask) {
  unsigned lanes = 0;
  CROWDCHECK_EACH_PART {
    uint64_t bits = 0;
    hn::StoreMaskBits(FloatTag(), mask.part[k], reinterpret_cast<uint8_t*>(&bits));
    lanes |= static_cast<unsigned>(bits) << (k * kPartLanes);
  }
  return static_cast<LaneMask>(lanes);
}

HWY_INLINE WideMask mask_of_lanes(unsigned lanes) {
  WideMask mask;
  CROWDCHECK_EACH_PART {
    const uint64_t bits = lanes >> (k * kPartLanes);
    mask.part[k] = hn::LoadMaskBits(FloatTag(), reinterpret_cast<const uint8_t*>(&bits));
  }
  return mask;
}

HWY_INLINE Wide clamp(const Wide& a, const Wide& low, const Wide& high) { return min(max(a, low), high); }

// A vector of the plane in each lane.
struct Wide2 {
  Wide x;
  Wide y;
};

HWY_INLINE Wide2 load(const Floats2& from) { return {from.x, from.y}; }
HWY_INLINE Wide2 broadcast(Vec2 a) { return {static_cast<float>(a.x), static_cast<float>(a.y)}; }
HWY_INLINE void store(const Wide2& value, Floats2& to) {
  store(value.x, to.x);
  store(value.y, to.y);
}

HWY_INLINE Wide2 operator+(const Wide2& a, const Wide2& b) { return {a.x + b.x, a.y + b.y}; }
HWY_INLINE Wide2 operator-(const Wide2& a, const Wide2& b) { return {a.x - b.x, a.y - b.y}; }
HWY_INLINE Wide2 operator-(const Wide2& a) { return {-a.x, -a.y}; }
HWY_INLINE Wide2 operator*(const Wide& s, const Wide2& a) { return {s * a.x, s * a.y}; }
HWY_INLINE Wide2 mul_add(const Wide& s, const Wide2& a, const Wide2& b) {
  return {mul_add(s, a.x, b.x), mul_add(s, a.y, b.y)};
}
HWY_INLINE Wide2 choose(const WideMask& m, const Wide2& a, const Wide2& b) {
  return {choose(m, a.x, b.x), choose(m, a.y, b.y)};
}
HWY_INLINE Wide2 zero_unless(const WideMask& m, const Wide2& a) { return {zero_unless(m, a.x), zero_unless(m, a.y)}; }
HWY_INLINE Wide dot(const Wide2& a, const Wide2& b) { return mul_add(a.x, b.x, a.y * b.y); }
HWY_INLINE Wide cross(const Wide2& a, const Wide2& b) { return a.x * b.y - a.y * b.x; }
HWY_INLINE Wide norm(const Wide2& a) { return sqrt(dot(a, a)); }
HWY_INLINE Wide2 left_normal(const Wide2& a) { return {-a.y, a.x}; }

// Both functions compute 1 / sqrt(x). inverse_root() is finite for zero, so that the zero vector times it stays zero.
// rough_inverse_root() needs a positive number and may be off by one part in 16,000. The hardware's estimate is used
// only with AVX-512, which defines it to the bit. With the other instruction sets it would give different runs on
// different makes of CPU.
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
CROWDCHECK_LANEWISE(Wide, rough_inverse_root(const Wide& a), hn::ApproximateReciprocalSqrt(a.part[k]))
HWY_INLINE Wide inverse_root(const Wide& square) {
  const Wide positive = max(square, 1e-20F);
  const Wide estimate = rough_inverse_root(positive);
  return mul_add(0.5F * estimate, mul_add(-(positive * estimate), estimate, 1.0F), estimate);  // One Newton step.
}
#else
HWY_INLINE Wide rough_inverse_root(const Wide& square) { return 1.0F / sqrt(square); }
HWY_INLINE Wide inverse_root(const Wide& square) { return rough_inverse_root(max(square, 1e-20F)); }
#endif
HWY_INLINE Wide2 unit(const Wide2& a) { return inverse_root(dot(a, a)) * a; }

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
