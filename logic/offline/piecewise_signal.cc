#include "logic/offline/piecewise_signal.h"

#include <algorithm>
#include <tuple>

namespace crowdcheck::logic {
namespace {

// Calls visit(first, value of a, value of b) for each stretch of b up to `last` in which neither changes.
// Outside its own range, `a` is taken to go on as at its ends.
template <typename Visit>
void for_each_common_piece(const PiecewiseSignal& a, const PiecewiseSignal& b, int64_t last, Visit visit) {
  const auto end_of = [](const PiecewiseSignal& signal, size_t k) {
    return k + 1 < signal.size() ? signal[k + 1].first : INT64_MAX;
  };
  size_t in_a = 0;
  size_t in_b = 0;
  for (int64_t state = b.front().first; state <= last; state = std::min(end_of(a, in_a), end_of(b, in_b))) {
    while (end_of(a, in_a) <= state) ++in_a;
    while (end_of(b, in_b) <= state) ++in_b;
    visit(state, a[in_a].value, b[in_b].value);
  }
}

template <typename Combine>
PiecewiseSignal combined(const PiecewiseSignal& a, const PiecewiseSignal& b, Combine combine) {
  PiecewiseSignal out;
  out.reserve(std::max(a.size(), b.size()));
  for_each_common_piece(a, b, INT64_MAX - 1, [&](int64_t first, const RobustTruth& x, const RobustTruth& y) {
    out.push_back({first, combine(x, y)});
  });
  return out;
}

// Computes "or" over a window that only moves forward. It is a queue made of two stacks: the suffix totals of the older
// pieces, and one total of the pieces that came after them.
class SlidingOr {
 public:
  explicit SlidingOr(const PiecewiseSignal& signal) : signal_(signal) {}

  RobustTruth over(StateRange states) {
    for (; end_ < signal_.size() && signal_[end_].first <= states.last; ++end_) {
      newer_ = disjunction(newer_, signal_[end_].value);
    }
    while (begin_ + 1 < end_ && signal_[begin_ + 1].first <= states.first) ++begin_;
    if (begin_ > middle_) {
      suffixes_.assign(1, kRobustlyFalse);
      for (size_t k = end_; k-- > begin_;) suffixes_.push_back(disjunction(suffixes_.back(), signal_[k].value));
      middle_ = end_;
      newer_ = kRobustlyFalse;
    }
    return begin_ == middle_ ? newer_ : disjunction(suffixes_[middle_ - begin_], newer_);
  }

 private:
  const PiecewiseSignal& signal_;
  // The "or" of each suffix of the pieces before `middle_`, indexed by its length.
  std::vector<RobustTruth> suffixes_;
  RobustTruth newer_ = kRobustlyFalse;
  size_t begin_ = 0;
  size_t middle_ = 0;
  size_t end_ = 0;
};

// The first state after `state` whose window touches other pieces, or else last + 1. It is found by galloping search.
int64_t next_change(const PiecewiseSignal& signal, int64_t state, int64_t last,
                    const std::function<StateRange(int64_t)>& window) {
  const auto pieces = [&](int64_t at) {
    const StateRange states = window(at);
    return std::tuple(std::ranges::upper_bound(signal, states.first, {}, &SignalPiece::first),
                      std::ranges::upper_bound(signal, states.last, {}, &SignalPiece::first), states.empty());
  };
  const auto here = pieces(state);
  const auto same = [&](int64_t at) { return at <= last && pieces(at) == here; };
  int64_t stride = 1;
  for (; same(state + stride); stride *= 2) state += stride;
  for (stride /= 2; stride > 0; stride /= 2) {
    if (same(state + stride)) state += stride;
  }
  return state + 1;
}

}  // namespace

PiecewiseSignal negation(PiecewiseSignal signal) {
  for (SignalPiece& piece : signal) piece.value = negation(piece.value);
  return signal;
}

PiecewiseSignal disjunction(const PiecewiseSignal& a, const PiecewiseSignal& b) {
  return combined(a, b, [](const RobustTruth& x, const RobustTruth& y) { return disjunction(x, y); });
}

PiecewiseSignal conjunction(const PiecewiseSignal& a, const PiecewiseSignal& b) {
  return combined(a, b, [](const RobustTruth& x, const RobustTruth& y) { return conjunction(x, y); });
}

PiecewiseSignal disjunction_over_window(const PiecewiseSignal& signal, StateRange range, int64_t recorded,
                                        const std::function<StateRange(int64_t)>& window) {
  PiecewiseSignal out;
  out.reserve(static_cast<size_t>(std::max<int64_t>(0, std::min(range.last, recorded) - range.first) + 1));
  SlidingOr sliding(signal);
  for (int64_t state = range.first; state <= range.last;) {
    const StateRange states = window(state);
    const RobustTruth value = states.empty() ? kRobustlyFalse : sliding.over(states);
    if (state <= recorded || out.empty() || out.back().value != value) out.push_back({state, value});
    state = state < recorded ? state + 1 : next_change(signal, state, range.last, window);
  }
  return out;
}

PiecewiseSignal unbounded_until(const PiecewiseSignal& f, const PiecewiseSignal& g, StateRange range, bool looks_back) {
  if (f.empty() || g.empty()) return g;
  PiecewiseSignal out;
  std::vector<RobustTruth> f_values;
  for_each_common_piece(f, g, range.last, [&](int64_t first, const RobustTruth& x, const RobustTruth& y) {
    out.push_back({first, y});
    f_values.push_back(x);
  });
  // The recurrence is idempotent, so one step serves for a whole piece.
  RobustTruth carried = kRobustlyFalse;
  for (size_t n = 0; n < out.size(); ++n) {
    const size_t k = looks_back ? n : out.size() - 1 - n;
    carried = out[k].value = disjunction(out[k].value, conjunction(f_values[k], carried));
  }
  return out;
}

}  // namespace crowdcheck::logic
