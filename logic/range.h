// A stretch of states, by their numbers.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/clock.h"
#include "logic/caps.h"

namespace crowdcheck::logic {

struct Range {
  int64_t first = 0;
  int64_t last = -1;  // Included.

  [[nodiscard]] bool empty() const { return last < first; }
  [[nodiscard]] bool contains(int64_t index) const { return first <= index && index <= last; }
};

// The steps that lie between two bounds, when states are `step` apart. Empty if the bounds fall between two states.
inline Range steps_between(double from, double to, double step) {
  return {std::min(first_state_from(from, step), kMaxSteps), std::min(last_state_by(to, step), kMaxSteps)};
}

}  // namespace crowdcheck::logic
