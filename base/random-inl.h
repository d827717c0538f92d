// The random number generator of base/random.h, vectorised over all lanes. Each lane has its own key.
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

// One draw is a long chain of dependent steps, so several are worked on side by side.
#define CROWDCHECK_EACH_DRAW _Pragma("GCC unroll 4") for (WideRandomWords & x : draws)

template <int kRotation, int... kLater, size_t kDraws>
HWY_INLINE void threefry_rounds(std::array<WideRandomWords, kDraws>& draws) {
  CROWDCHECK_EACH_DRAW {
    x.first = x.first + x.second;
    x.second = rotate_left<kRotation>(x.second) ^ x.first;
  }
  if constexpr (sizeof...(kLater) > 0) threefry_rounds<kLater...>(draws);
}

template <size_t kDraws>
HWY_INLINE void add_key(std::array<WideRandomWords, kDraws>& draws, const WideWords& first, const WideWords& second) {
  CROWDCHECK_EACH_DRAW x = {x.first + first, x.second + second};
}

// Turns counters into random words.
template <size_t kDraws>
HWY_INLINE void threefry(std::array<WideRandomWords, kDraws>& draws, const WideRandomWords& key) {
  const WideWords parity = key.first ^ key.second ^ 0x1BD11BDAU;
  add_key(draws, key.first, key.second);
  threefry_rounds<13, 15, 26, 6>(draws);
  add_key(draws, key.second, parity + 1U);
  threefry_rounds<17, 29, 16, 24>(draws);
  add_key(draws, parity, key.first + 2U);
  threefry_rounds<13, 15, 26, 6>(draws);
  add_key(draws, key.first, key.second + 3U);
  threefry_rounds<17>(draws);
}

HWY_INLINE WideRandomWords threefry(const WideRandomWords& counter, const WideRandomWords& key) {
  std::array draws = {counter};
  threefry(draws, key);
  return draws[0];
}

HWY_INLINE Wide box_muller_radius(const WideWords& bits) {
  return sqrt(abs(-2.0F * log(mul_add(signed_value(shift_right<1>(bits)), 0x1p-31F, 0x1p-32F))));
}

HWY_INLINE Wide2 box_muller_direction(const WideWords& bits) {
  const Wide2 rightward = direction_of(signed_value(bits) * (kPi * 0x1p-32F));
  const WideWords flip = shift_left<31>(bits);
  return {as_floats(as_words(rightward.x) ^ flip), as_floats(as_words(rightward.y) ^ flip)};
}

HWY_INLINE Wide2 normal_pair(const WideRandomWords& bits) {
  return box_muller_radius(bits.first) * box_muller_direction(bits.second);
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
