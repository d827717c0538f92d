// The value of a formula over a range of states as a piecewise constant signal, and the operators on such signals. Each
// operator takes time linear in the number of pieces.
#pragma once

#include <functional>
#include <vector>

#include "logic/range.h"
#include "logic/truth.h"

namespace crowdcheck::logic {

// A piece lasts until the next one begins. Each recorded state has a piece of its own, while the unknown states after
// them share pieces, so that a window that reaches far past the end of a recording costs nothing extra.
struct Piece {
  int64_t first = 0;
  Degree value;
};
using Signal = std::vector<Piece>;

Signal negation(Signal signal);

// The two signals must cover the same range.
Signal either(const Signal& a, const Signal& b);
Signal both(const Signal& a, const Signal& b);

// At each state of `range`, the "or" of the signal over window(state). Neither end of the window may decrease as the
// state increases.
Signal some_within(const Signal& signal, Range range, int64_t recorded, const std::function<Range(int64_t)>& window);

// Computes f U g or, if it `looks_back`, f since g. The only bounds are the ends of `range`, which must be the range of
// g.
Signal unbounded_until(const Signal& f, const Signal& g, Range range, bool backwards);

}  // namespace crowdcheck::logic
