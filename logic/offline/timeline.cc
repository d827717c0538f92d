#include "logic/offline/timeline.h"

#include <algorithm>

namespace crowdcheck::logic {
namespace {

double interval_or_mean(std::span<const double> times, double given) {
  if (given > 0) return given;
  // A single state gives no spacing, so the next is assumed to come so soon that it falls in any window longer than an
  // instant.
  constexpr double kInstant = 1e-6;
  return times.back() > times.front() ? (times.back() - times.front()) / static_cast<double>(times.size() - 1)
                                      : kInstant;
}

}  // namespace

Timeline::Timeline(std::span<const double> times, double interval, std::optional<double> duration)
    : times_(times),
      interval_(interval_or_mean(times, interval)),
      tolerance_(kStepTolerance * interval_),
      duration_(duration) {}

// The number of recorded states before `time`. With even spacing the first guess is right; only uneven spacing needs a
// search.
int64_t Timeline::count_before(double time) const {
  const auto guess =
      static_cast<size_t>(std::clamp(std::ceil(time / interval_), 0.0, static_cast<double>(recorded_states())));
  if ((guess == 0 || times_[guess - 1] < time) && (guess == times_.size() || times_[guess] >= time)) {
    return static_cast<int64_t>(guess);
  }
  return std::ranges::lower_bound(times_, time) - times_.begin();
}

int64_t Timeline::first_state_at_or_after(double time) const {
  if (time <= times_.back()) return count_before(time - tolerance_);
  return recorded_states() - 1 +
         std::min(crowdcheck::first_state_at_or_after(time - times_.back(), interval_), kMaxSteps);
}

int64_t Timeline::last_state_at_or_before(double time) const {
  if (time <= times_.back()) return count_before(time + tolerance_) - 1;
  return recorded_states() - 1 +
         std::min(crowdcheck::last_state_at_or_before(time - times_.back(), interval_), kMaxSteps);
}

double Timeline::time_of(int64_t state) const {
  if (state < recorded_states()) return times_[static_cast<size_t>(state)];
  return times_.back() + time_of_state(state - recorded_states() + 1, interval_);
}

StateRange Timeline::future_window(const TemporalBounds& window, int64_t state) const {
  if (!window.bounded)
    return {state, std::max(state, duration_ ? last_state_at_or_before(*duration_) : recorded_states() - 1)};
  if (window.in_steps || state >= recorded_states()) {
    const StateRange steps = steps_between(window.from, window.to, window.in_steps ? 1 : interval_);
    return {state + steps.first, state + steps.last};
  }
  const double time = times_[static_cast<size_t>(state)];
  return {std::max(state, first_state_at_or_after(time + window.from)),
          std::max(state, last_state_at_or_before(time + window.to))};
}

StateRange Timeline::past_window(const TemporalBounds& window, int64_t state) const {
  if (!window.bounded) return {0, state};
  const StateRange steps = steps_between(window.from, window.to, window.in_steps ? 1 : interval_);
  StateRange states{state - steps.last, state - steps.first};
  if (window.in_steps) return {std::max<int64_t>(0, states.first), std::max<int64_t>(-1, states.last)};

  // Counting steps is right only for an end that falls after the recording.
  const int64_t last = recorded_states() - 1;
  const int64_t beyond = std::max<int64_t>(0, state - last);
  const double time = times_[static_cast<size_t>(state - beyond)] + static_cast<double>(beyond) * interval_;
  if (states.first <= last) states.first = std::min({first_state_at_or_after(time - window.to), last, state});
  if (states.last <= last) states.last = std::min({last_state_at_or_before(time - window.from), last, state});
  return states;
}

StateRange Timeline::window(const FormulaNode& node, int64_t state) const {
  if (is_past_operator(node.op)) return past_window(node.window, state);
  const StateRange states = future_window(node.window, state);
  return node.op == Op::kNext ? StateRange{states.first, states.first} : states;
}

bool Timeline::would_reach(const FormulaNode& node, int64_t state, double time) const {
  if (!node.window.bounded) return !duration_ || time <= *duration_ + tolerance_;
  if (node.window.in_steps || node.op == Op::kNext) return window(node, state).last >= recorded_states();
  return time <= times_[static_cast<size_t>(state)] + node.window.to + tolerance_;
}

}  // namespace crowdcheck::logic
