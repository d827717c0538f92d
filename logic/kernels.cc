#include "logic/kernels.h"

#include <array>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "logic/kernels.cc"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::logic::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using DoubleTag = hn::CappedTag<double, 8>;  // At most 8 lanes, so that a vector's mask fits one byte.
using DoubleVector = hn::Vec<DoubleTag>;
using DoubleMask = hn::Mask<DoubleTag>;
constexpr double kInfiniteValue = std::numeric_limits<double>::infinity();

HWY_INLINE DoubleVector load(InputRows input, size_t row, size_t lane) {
  return hn::Load(DoubleTag(), input[input.size() == 1 ? 0 : row].data() + lane);
}

HWY_INLINE unsigned to_bits(DoubleMask mask) {
  std::array<uint8_t, 8> bytes{};
  hn::StoreMaskBits(DoubleTag(), mask, bytes.data());
  return bytes[0];
}

HWY_INLINE DoubleMask from_bits(unsigned bits) {
  const std::array<uint8_t, 8> bytes{static_cast<uint8_t>(bits & ((1U << hn::Lanes(DoubleTag())) - 1))};
  return hn::LoadMaskBits(DoubleTag(), bytes.data());
}

HWY_INLINE DoubleMask either_undefined(DoubleVector a, DoubleVector b) { return hn::Or(hn::IsNaN(a), hn::IsNaN(b)); }

// Highway's Min, Max and Ne treat NaN differently on different instruction sets, so they are not used.
template <Op kOp>
HWY_INLINE DoubleMask comparison_mask(DoubleVector a, DoubleVector b) {
  if constexpr (kOp == Op::kLess) return hn::Lt(a, b);
  if constexpr (kOp == Op::kAtMost) return hn::Le(a, b);
  if constexpr (kOp == Op::kEqual) return hn::Eq(a, b);
  return hn::Or(hn::Lt(a, b), hn::Lt(b, a));
}

// For a comparison, the result is its robustness.
template <Op kOp>
HWY_INLINE DoubleVector apply(DoubleVector a, DoubleVector b) {
  if constexpr (kOp == Op::kMinus) return hn::Neg(a);
  if constexpr (kOp == Op::kAbs) return hn::Abs(a);
  if constexpr (kOp == Op::kSqrt) return hn::Sqrt(a);
  if constexpr (kOp == Op::kAdd) return hn::Add(a, b);
  if constexpr (kOp == Op::kSubtract) return hn::Sub(a, b);
  if constexpr (kOp == Op::kMultiply) return hn::Mul(a, b);
  if constexpr (kOp == Op::kDivide) return hn::Div(a, b);
  if constexpr (kOp == Op::kMin) return hn::IfThenElse(hn::Or(hn::Lt(b, a), hn::IsNaN(b)), b, a);
  if constexpr (kOp == Op::kMax) return hn::IfThenElse(hn::Or(hn::Lt(a, b), hn::IsNaN(b)), b, a);
  DoubleVector margin = hn::IfThenZeroElse(hn::Eq(a, b), hn::Sub(b, a));  // Equal infinities are 0 apart.
  if constexpr (kOp == Op::kEqual) margin = hn::Neg(hn::Abs(margin));
  if constexpr (kOp == Op::kUnequal) margin = hn::Abs(margin);
  return hn::IfThenElse(either_undefined(a, b), hn::Set(DoubleTag(), -kInfiniteValue), margin);
}

template <Op kOp>
void map_rows(InputRows a, InputRows b, std::span<Numbers> out) {
  for (size_t row = 0; row < out.size(); ++row) {
    for (size_t lane = 0; lane < kLanes; lane += hn::Lanes(DoubleTag())) {
      hn::Store(apply<kOp>(load(a, row, lane), load(b, row, lane)), DoubleTag(), out[row].data() + lane);
    }
  }
}

void map(Op op, InputRows a, InputRows b, std::span<Numbers> out) {
  switch (op) {
      // clang-format off
    case Op::kMinus: return map_rows<Op::kMinus>(a, b, out);
    case Op::kAbs: return map_rows<Op::kAbs>(a, b, out);
    case Op::kSqrt: return map_rows<Op::kSqrt>(a, b, out);
    case Op::kAdd: return map_rows<Op::kAdd>(a, b, out);
    case Op::kSubtract: return map_rows<Op::kSubtract>(a, b, out);
    case Op::kMultiply: return map_rows<Op::kMultiply>(a, b, out);
    case Op::kDivide: return map_rows<Op::kDivide>(a, b, out);
    case Op::kMin: return map_rows<Op::kMin>(a, b, out);
    case Op::kMax: return map_rows<Op::kMax>(a, b, out);
    case Op::kEqual: return map_rows<Op::kEqual>(a, b, out);
    case Op::kUnequal: return map_rows<Op::kUnequal>(a, b, out);
    case Op::kLess: case Op::kAtMost: return map_rows<Op::kLess>(a, b, out);
    default: return map_rows<Op::kLess>(b, a, out);
      // clang-format on
  }
}

template <Op kOp>
void compare_rows(InputRows a, InputRows b, std::span<const LaneMask> needed, std::span<LaneMask> holds,
                  std::span<LaneMask> undefined) {
  for (size_t row = 0; row < holds.size(); ++row) {
    unsigned holding = 0;
    unsigned missing = 0;
    HWY_UNROLL(4)
    for (size_t lane = 0; lane < kLanes; lane += hn::Lanes(DoubleTag())) {
      const DoubleVector left = load(a, row, lane);
      const DoubleVector right = load(b, row, lane);
      holding |= to_bits(comparison_mask<kOp>(left, right)) << lane;
      missing |= to_bits(either_undefined(left, right)) << lane;
    }
    holds[row] = static_cast<LaneMask>(holding);
    if (missing != 0) undefined[row] |= static_cast<LaneMask>(missing & needed[row]);
  }
}

void compare_by_op(Op op, InputRows a, InputRows b, std::span<const LaneMask> needed, std::span<LaneMask> holds,
                   std::span<LaneMask> undefined) {
  switch (op) {
      // clang-format off
    case Op::kLess: return compare_rows<Op::kLess>(a, b, needed, holds, undefined);
    case Op::kAtMost: return compare_rows<Op::kAtMost>(a, b, needed, holds, undefined);
    case Op::kGreater: return compare_rows<Op::kLess>(b, a, needed, holds, undefined);
    case Op::kAtLeast: return compare_rows<Op::kAtMost>(b, a, needed, holds, undefined);
    case Op::kEqual: return compare_rows<Op::kEqual>(a, b, needed, holds, undefined);
    default: return compare_rows<Op::kUnequal>(a, b, needed, holds, undefined);
      // clang-format on
  }
}

template <Op kOp>
void fold_rows(double start, InputRows values, std::span<const LaneMask> lanes, Numbers& out) {
  for (size_t lane = 0; lane < kLanes; lane += hn::Lanes(DoubleTag())) {
    DoubleVector total = hn::Set(DoubleTag(), start);
    for (size_t row = 0; row < lanes.size(); ++row) {
      total =
          hn::IfThenElse(from_bits(unsigned{lanes[row]} >> lane), apply<kOp>(total, load(values, row, lane)), total);
    }
    hn::Store(total, DoubleTag(), out.data() + lane);
  }
}

void fold(Op op, InputRows values, std::span<const LaneMask> lanes, Numbers& out) {
  if (op == Op::kMin) return fold_rows<Op::kMin>(kInfiniteValue, values, lanes, out);
  if (op == Op::kMax) return fold_rows<Op::kMax>(-kInfiniteValue, values, lanes, out);
  fold_rows<Op::kAdd>(0, values, lanes, out);
}

}  // namespace crowdcheck::logic::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck::logic::kernels {

HWY_EXPORT(map);
HWY_EXPORT(compare_by_op);
HWY_EXPORT(fold);

void unary(Op op, std::span<Numbers> values) { HWY_DYNAMIC_DISPATCH(map)(op, values, values, values); }

void arithmetic(Op op, InputRows a, InputRows b, std::span<Numbers> out) { HWY_DYNAMIC_DISPATCH(map)(op, a, b, out); }

void compare(Op op, InputRows a, InputRows b, std::span<const LaneMask> needed, std::span<LaneMask> holds,
             std::span<LaneMask> undefined) {
  HWY_DYNAMIC_DISPATCH(compare_by_op)(op, a, b, needed, holds, undefined);
}

void margins(Op op, InputRows a, InputRows b, std::span<Numbers> out) { HWY_DYNAMIC_DISPATCH(map)(op, a, b, out); }

void reduce(Op op, InputRows values, std::span<const LaneMask> lanes, Numbers& out) {
  HWY_DYNAMIC_DISPATCH(fold)(op, values, lanes, out);
}

}  // namespace crowdcheck::logic::kernels
#endif
