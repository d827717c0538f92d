// A range of consecutive states of a run, given by their numbers.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/clock.h"
#include "logic/caps.h"

namespace crowdcheck::logic {

struct Range {
  int64_t first = 0;
  int64_t last = -1;  // The last state is part of the range.

  [[nodiscard]] bool empty() const { return last < first; }
  [[nodiscard]] bool contains(int64_t index) const { return first <= index && index <= last; }
};

// The numbers of the states whose times lie from `from` to `to`, when states are `step` apart. The range is empty if
// both bounds fall between the same two states.
inline Range steps_between(double from, double to, double step) {
  return {std::min(first_state_from(from, step), kMaxSteps), std::min(last_state_by(to, step), kMaxSteps)};
}

}  // namespace crowdcheck::logic
