// A range of consecutive states of a run, given by their numbers.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/state_time.h"
#include "logic/size_limits.h"

namespace crowdcheck::logic {

struct StateRange {
  int64_t first = 0;
  int64_t last = -1;  // The last state is part of the range.

  [[nodiscard]] bool empty() const { return last < first; }
  [[nodiscard]] bool contains(int64_t index) const { return first <= index && index <= last; }
};

// The numbers of the states whose times lie from `from` to `to`, when states are `step` apart. The range is empty if
// both bounds fall between the same two states.
inline StateRange steps_between(double from, double to, double step) {
  return {std::min(first_state_at_or_after(from, step), kMaxSteps),
          std::min(last_state_at_or_before(to, step), kMaxSteps)};
}

}  // namespace crowdcheck::logic
