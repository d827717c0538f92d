// The value of a formula over a range of states, and the operators on such values. Each takes linear time.
#pragma once

#include <functional>
#include <vector>

#include "logic/range.h"
#include "logic/truth.h"

namespace crowdcheck::logic {

// A piece lasts until the next begins. Each recorded state is one, and the unknown states after them share pieces,
// so that a window far past the end of a recording costs nothing.
struct Piece {
  int64_t first = 0;
  Degree value;
};
using Signal = std::vector<Piece>;

Signal negation(Signal signal);

// Of two signals over the same range.
Signal either(const Signal& a, const Signal& b);
Signal both(const Signal& a, const Signal& b);

// At each state of `range`, "or" over window(state). Neither end of the window may fall as the state rises.
Signal some_within(const Signal& signal, Range range, int64_t recorded, const std::function<Range(int64_t)>& window);

// f U g, or f since g, with no bound but the ends of `range`, which is that of g.
Signal unbounded_until(const Signal& f, const Signal& g, Range range, bool backwards);

}  // namespace crowdcheck::logic
