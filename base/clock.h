// States are numbered; these turn numbers into seconds and back, the same way everywhere.
#pragma once

#include <cmath>
#include <cstdint>

namespace crowdcheck {

// A time within this share of a step from a state's counts as that state's.
inline constexpr double kStepTolerance = 1e-6;

// Rounded to the nanosecond, so that state 3 at a step of 0.1 is at 0.3 and not at 0.30000000000000004.
inline double time_of_state(int64_t state, double step) {
  return std::round(static_cast<double>(state) * step * 1e9) / 1e9;
}

// The difference of two clock readings, without the rounding error of either: a Unix time is good to a microsecond.
inline double elapsed(double from, double to) {
  const double per_second = std::fmax(std::fabs(from), std::fabs(to)) < 1e6 ? 1e9 : 1e6;
  return std::round((to - from) * per_second) / per_second;
}

// Both saturate at 2^60, so that they accept any finite time.
inline int64_t last_state_by(double seconds, double step) {
  return static_cast<int64_t>(std::fmin(std::floor(seconds / step + kStepTolerance), 0x1p60));
}
inline int64_t first_state_from(double seconds, double step) {
  return static_cast<int64_t>(std::fmin(std::ceil(seconds / step - kStepTolerance), 0x1p60));
}

}  // namespace crowdcheck
