// Types that hold one value for each lane. Runs are simulated and monitored kLanes at a time, one in each lane,
// whatever the width of the CPU's vectors.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "base/vec2.h"

namespace crowdcheck {

inline constexpr size_t kLanes = 16;

// A set of lanes, in which bit k stands for lane k.
using LaneMask = uint16_t;
inline constexpr LaneMask kAllLanes = 0xFFFF;

constexpr LaneMask lane_bit(size_t lane) { return static_cast<LaneMask>(1U << lane); }
constexpr bool has_lane(LaneMask mask, size_t lane) { return (mask & lane_bit(lane)) != 0; }
constexpr LaneMask first_lanes(size_t count) { return static_cast<LaneMask>((1U << count) - 1); }

// for (const size_t lane : EachLane(mask)) visits the lanes of a mask in order.
class EachLane {
 public:
  explicit EachLane(unsigned mask) : rest_(mask) {}
  [[nodiscard]] EachLane begin() const { return *this; }
  [[nodiscard]] static EachLane end() { return EachLane(0); }
  size_t operator*() const { return static_cast<size_t>(std::countr_zero(rest_)); }
  void operator++() { rest_ &= rest_ - 1; }
  bool operator==(const EachLane&) const = default;

 private:
  unsigned rest_;
};

// One value for each lane, aligned for the widest vector.
template <typename T>
struct alignas(64) Lanes : std::array<T, kLanes> {
  static constexpr Lanes all(T value) {
    Lanes result;
    result.fill(value);
    return result;
  }
};

using Floats = Lanes<float>;    // Simulations keep their state in these.
using Numbers = Lanes<double>;  // Formulas compute with these. NaN stands for "undefined".
using Words = Lanes<uint32_t>;

// A vector of the plane in each lane.
struct Floats2 {
  Floats x;
  Floats y;

  [[nodiscard]] Vec2 get(size_t lane) const { return {x[lane], y[lane]}; }
  void set(size_t lane, Vec2 value) {
    x[lane] = static_cast<float>(value.x);
    y[lane] = static_cast<float>(value.y);
  }
};

}  // namespace crowdcheck
