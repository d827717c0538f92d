// Converts between the numbers of states and their times in seconds, so that all code rounds in the same way.
#pragma once

#include <cmath>
#include <cstdint>

namespace crowdcheck {

// A time that is within this fraction of a time step from a state's time counts as that state's time.
inline constexpr double kStepTolerance = 1e-6;

// The time is rounded to the nanosecond, so that state 3 at a step of 0.1 is at 0.3 and not at 0.30000000000000004.
inline double time_of_state(int64_t state, double step) {
  return std::round(static_cast<double>(state) * step * 1e9) / 1e9;
}

// Subtracts two clock readings and rounds away their representation error: to the nanosecond, or to the microsecond for
// readings of 1e6 s or more, such as Unix times.
inline double elapsed_seconds(double from, double to) {
  const double per_second = std::fmax(std::fabs(from), std::fabs(to)) < 1e6 ? 1e9 : 1e6;
  return std::round((to - from) * per_second) / per_second;
}

// Both saturate at 2^60, so that they accept any finite time.
inline int64_t last_state_at_or_before(double seconds, double step) {
  return static_cast<int64_t>(std::fmin(std::floor(seconds / step + kStepTolerance), 0x1p60));
}
inline int64_t first_state_at_or_after(double seconds, double step) {
  return static_cast<int64_t>(std::fmin(std::ceil(seconds / step - kStepTolerance), 0x1p60));
}

}  // namespace crowdcheck
