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
struct LaneTruth {
  static constexpr uint64_t kHoldsBits = 0xFFFFFFFF;  // The masks "holds" and "firmly holds".

  uint64_t bits = 0;

  static constexpr LaneTruth observed(LaneMask holds, LaneMask undefined) {
    const uint64_t verdict = holds | (uint64_t{static_cast<LaneMask>(~holds)} << 32U);
    const uint64_t defined = static_cast<LaneMask>(~undefined);
    return {verdict | ((verdict & (defined | (defined << 32U))) << 16U)};
  }

  [[nodiscard]] constexpr LaneMask holds() const { return static_cast<LaneMask>(bits); }
  [[nodiscard]] constexpr LaneMask fails() const { return static_cast<LaneMask>(bits >> 32U); }
  [[nodiscard]] constexpr LaneMask known() const { return holds() | fails(); }
  [[nodiscard]] constexpr LaneMask firmly_known() const { return static_cast<LaneMask>((bits >> 16U) | (bits >> 48U)); }

  friend bool operator==(LaneTruth, LaneTruth) = default;
};

inline constexpr LaneTruth kHolds{LaneTruth::kHoldsBits};
inline constexpr LaneTruth kFails{~LaneTruth::kHoldsBits};

constexpr LaneTruth negation(LaneTruth a) { return {std::rotl(a.bits, 32)}; }
constexpr LaneTruth disjunction(LaneTruth a, LaneTruth b) {
  return {((a.bits | b.bits) & LaneTruth::kHoldsBits) | (a.bits & b.bits)};
}
constexpr LaneTruth conjunction(LaneTruth a, LaneTruth b) {
  return {((a.bits | b.bits) & ~LaneTruth::kHoldsBits) | (a.bits & b.bits)};
}

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A truth value together with the interval in which its robustness lies. Each is a distributive lattice and so is the
// pair, so one pass over a formula gives both the verdict and the robustness.
struct RobustTruth {
  LaneTruth truth;
  double min_robustness = -kInfinity;
  double max_robustness = kInfinity;

  friend bool operator==(const RobustTruth&, const RobustTruth&) = default;
};

inline constexpr RobustTruth kRobustlyTrue{kHolds, kInfinity, kInfinity};
inline constexpr RobustTruth kRobustlyFalse{kFails, -kInfinity, -kInfinity};

constexpr RobustTruth negation(const RobustTruth& a) {
  return {negation(a.truth), -a.max_robustness, -a.min_robustness};
}
constexpr RobustTruth disjunction(const RobustTruth& a, const RobustTruth& b) {
  return {disjunction(a.truth, b.truth), std::max(a.min_robustness, b.min_robustness),
          std::max(a.max_robustness, b.max_robustness)};
}
constexpr RobustTruth conjunction(const RobustTruth& a, const RobustTruth& b) {
  return {conjunction(a.truth, b.truth), std::min(a.min_robustness, b.min_robustness),
          std::min(a.max_robustness, b.max_robustness)};
}

}  // namespace crowdcheck::logic
