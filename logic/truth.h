// The three-valued truth that formulas have while some states are still unknown, with Kleene's "or", "and" and "not".
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>

#include "base/lanes.h"

namespace crowdcheck::logic {

// For each lane, whether a formula is known to hold and whether it is known to fail. If neither, it is unknown.
//
// Each of the two masks has a "firm" twin, in which a comparison with an undefined side counts as unknown instead of
// false. A verdict that is not firm therefore rests on such a comparison. From the low end, `bits` has the four 16-bit
// masks: holds, firmly holds, fails, firmly fails. Observing more states only ever sets bits.
struct Truth {
  static constexpr uint64_t kHolding = 0xFFFFFFFF;  // The masks "holds" and "firmly holds".

  uint64_t bits = 0;

  static constexpr Truth observed(LaneMask holds, LaneMask undefined) {
    const uint64_t verdict = holds | (uint64_t{static_cast<LaneMask>(~holds)} << 32U);
    const uint64_t defined = static_cast<LaneMask>(~undefined);
    return {verdict | ((verdict & (defined | (defined << 32U))) << 16U)};
  }

  [[nodiscard]] constexpr LaneMask holds() const { return static_cast<LaneMask>(bits); }
  [[nodiscard]] constexpr LaneMask fails() const { return static_cast<LaneMask>(bits >> 32U); }
  [[nodiscard]] constexpr LaneMask known() const { return holds() | fails(); }
  [[nodiscard]] constexpr LaneMask firm() const { return static_cast<LaneMask>((bits >> 16U) | (bits >> 48U)); }

  friend bool operator==(Truth, Truth) = default;
};

inline constexpr Truth kHolds{Truth::kHolding};
inline constexpr Truth kFails{~Truth::kHolding};

constexpr Truth negation(Truth a) { return {std::rotl(a.bits, 32)}; }
constexpr Truth either(Truth a, Truth b) { return {((a.bits | b.bits) & Truth::kHolding) | (a.bits & b.bits)}; }
constexpr Truth both(Truth a, Truth b) { return {((a.bits | b.bits) & ~Truth::kHolding) | (a.bits & b.bits)}; }

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A truth value together with the interval in which its robustness lies. Each is a distributive lattice and so is the
// pair, so one pass over a formula gives both the verdict and the robustness.
struct Degree {
  Truth truth;
  double low = -kInfinity;
  double high = kInfinity;

  friend bool operator==(const Degree&, const Degree&) = default;
};

inline constexpr Degree kTop{kHolds, kInfinity, kInfinity};
inline constexpr Degree kBottom{kFails, -kInfinity, -kInfinity};

constexpr Degree negation(const Degree& a) { return {negation(a.truth), -a.high, -a.low}; }
constexpr Degree either(const Degree& a, const Degree& b) {
  return {either(a.truth, b.truth), std::max(a.low, b.low), std::max(a.high, b.high)};
}
constexpr Degree both(const Degree& a, const Degree& b) {
  return {both(a.truth, b.truth), std::min(a.low, b.low), std::min(a.high, b.high)};
}

}  // namespace crowdcheck::logic
