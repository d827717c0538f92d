// The generator of base/random.h on all lanes, each with its own key.
#if defined(CROWDCHECK_BASE_RANDOM_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_BASE_RANDOM_INL_H
#undef CROWDCHECK_BASE_RANDOM_INL_H
#else
#define CROWDCHECK_BASE_RANDOM_INL_H
#endif

#include "base/wide_math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct WideRandomWords {
  WideWords first;
  WideWords second;
};

template <int... kRotations>
HWY_INLINE void threefry_rounds(WideRandomWords& x) {
  ((x.first = x.first + x.second, x.second = rotate_left<kRotations>(x.second) ^ x.first), ...);
}

HWY_INLINE WideRandomWords threefry(const WideRandomWords& counter, const WideRandomWords& key) {
  const WideWords parity = key.first ^ key.second ^ 0x1BD11BDAU;
  WideRandomWords x = {counter.first + key.first, counter.second + key.second};
  threefry_rounds<13, 15, 26, 6>(x);
  x = {x.first + key.second, x.second + (parity + 1U)};
  threefry_rounds<17, 29, 16, 24>(x);
  x = {x.first + parity, x.second + (key.first + 2U)};
  threefry_rounds<13, 15, 26, 6>(x);
  x = {x.first + key.first, x.second + (key.second + 3U)};
  threefry_rounds<17>(x);
  return x;
}

HWY_INLINE Wide2 normal_pair(const WideRandomWords& bits) {
  const Wide uniform = mul_add(signed_value(shift_right<1>(bits.first)), 0x1p-31F, 0x1p-32F);
  const Wide length = sqrt(abs(-2.0F * log(uniform)));
  const Wide signed_length = as_floats(as_words(length) ^ shift_left<31>(bits.second));
  return signed_length * direction_of(signed_value(bits.second) * (kPi * 0x1p-32F));
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
