// The value of a formula over a range of states as a piecewise constant signal, and the operators on such signals. Each
// operator takes time linear in the number of pieces.
#pragma once

#include <functional>
#include <vector>

#include "logic/state_range.h"
#include "logic/truth.h"

namespace crowdcheck::logic {

// A piece lasts until the next one begins. Each recorded state has a piece of its own, while the unknown states after
// them share pieces, so that a window that reaches far past the end of a recording costs nothing extra.
struct SignalPiece {
  int64_t first = 0;
  RobustTruth value;
};
using PiecewiseSignal = std::vector<SignalPiece>;

PiecewiseSignal negation(PiecewiseSignal signal);

// The two signals must cover the same range.
PiecewiseSignal disjunction(const PiecewiseSignal& a, const PiecewiseSignal& b);
PiecewiseSignal conjunction(const PiecewiseSignal& a, const PiecewiseSignal& b);

// At each state of `range`, the "or" of the signal over window(state). Neither end of the window may decrease as the
// state increases.
PiecewiseSignal disjunction_over_window(const PiecewiseSignal& signal, StateRange range, int64_t recorded,
                                        const std::function<StateRange(int64_t)>& window);

// Computes f U g or, if it `looks_back`, f since g. The only bounds are the ends of `range`, which must be the range of
// g.
PiecewiseSignal unbounded_until(const PiecewiseSignal& f, const PiecewiseSignal& g, StateRange range, bool looks_back);

}  // namespace crowdcheck::logic
