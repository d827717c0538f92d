#include "logic/piecewise.h"

#include <algorithm>
#include <tuple>

namespace crowdcheck::logic {
namespace {

// Calls visit(first, value of a, value of b) for each stretch of b up to `last` in which neither changes.
// Outside its own range, `a` is taken to go on as at its ends.
template <typename Visit>
void for_each_stretch(const Signal& a, const Signal& b, int64_t last, Visit visit) {
  const auto end_of = [](const Signal& signal, size_t k) {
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
Signal combined(const Signal& a, const Signal& b, Combine combine) {
  Signal out;
  out.reserve(std::max(a.size(), b.size()));
  for_each_stretch(a, b, INT64_MAX - 1, [&](int64_t first, const Degree& x, const Degree& y) {
    out.push_back({first, combine(x, y)});
  });
  return out;
}

// Computes "or" over a window that only moves forward. It is a queue made of two stacks: the suffix totals of the older
// pieces, and one total of the pieces that came after them.
class SlidingOr {
 public:
  explicit SlidingOr(const Signal& signal) : signal_(signal) {}

  Degree over(Range states) {
    for (; end_ < signal_.size() && signal_[end_].first <= states.last; ++end_) {
      newer_ = either(newer_, signal_[end_].value);
    }
    while (begin_ + 1 < end_ && signal_[begin_ + 1].first <= states.first) ++begin_;
    if (begin_ > middle_) {
      suffixes_.assign(1, kBottom);
      for (size_t k = end_; k-- > begin_;) suffixes_.push_back(either(suffixes_.back(), signal_[k].value));
      middle_ = end_;
      newer_ = kBottom;
    }
    return begin_ == middle_ ? newer_ : either(suffixes_[middle_ - begin_], newer_);
  }

 private:
  const Signal& signal_;
  // The "or" of each suffix of the pieces before `middle_`, indexed by its length.
  std::vector<Degree> suffixes_;
  Degree newer_ = kBottom;
  size_t begin_ = 0;
  size_t middle_ = 0;
  size_t end_ = 0;
};

// The first state after `state` whose window touches other pieces, or else last + 1. It is found by galloping search.
int64_t next_change(const Signal& signal, int64_t state, int64_t last, const std::function<Range(int64_t)>& window) {
  const auto pieces = [&](int64_t at) {
    const Range states = window(at);
    return std::tuple(std::ranges::upper_bound(signal, states.first, {}, &Piece::first),
                      std::ranges::upper_bound(signal, states.last, {}, &Piece::first), states.empty());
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

Signal negation(Signal signal) {
  for (Piece& piece : signal) piece.value = negation(piece.value);
  return signal;
}

Signal either(const Signal& a, const Signal& b) {
  return combined(a, b, [](const Degree& x, const Degree& y) { return either(x, y); });
}

Signal both(const Signal& a, const Signal& b) {
  return combined(a, b, [](const Degree& x, const Degree& y) { return both(x, y); });
}

Signal some_within(const Signal& signal, Range range, int64_t recorded, const std::function<Range(int64_t)>& window) {
  Signal out;
  out.reserve(static_cast<size_t>(std::max<int64_t>(0, std::min(range.last, recorded) - range.first) + 1));
  SlidingOr sliding(signal);
  for (int64_t state = range.first; state <= range.last;) {
    const Range states = window(state);
    const Degree value = states.empty() ? kBottom : sliding.over(states);
    if (state <= recorded || out.empty() || out.back().value != value) out.push_back({state, value});
    state = state < recorded ? state + 1 : next_change(signal, state, range.last, window);
  }
  return out;
}

Signal unbounded_until(const Signal& f, const Signal& g, Range range, bool backwards) {
  if (f.empty() || g.empty()) return g;
  Signal out;
  std::vector<Degree> meanwhile;
  for_each_stretch(f, g, range.last, [&](int64_t first, const Degree& x, const Degree& y) {
    out.push_back({first, y});
    meanwhile.push_back(x);
  });
  // The recurrence is idempotent, so one step serves for a whole piece.
  Degree carried = kBottom;
  for (size_t n = 0; n < out.size(); ++n) {
    const size_t k = backwards ? n : out.size() - 1 - n;
    carried = out[k].value = either(out[k].value, both(meanwhile[k], carried));
  }
  return out;
}

}  // namespace crowdcheck::logic
