// Measures how near a formula is, at the present state, to holding or to failing. Splitting builds its importance
// function from this margin.
#pragma once

#include <memory>
#include <vector>

#include "logic/monitor.h"
#include "logic/range.h"
#include "logic/sampler.h"

namespace crowdcheck::logic {

// The margin is the robustness that the formula would have if every temporal operator looked at the present state
// alone, except that an outermost operator keeps its value once that is settled. It is positive on the side of the
// chosen outcome.
class Margin {
 public:
  // The chosen outcome is that the formula holds if `holds` is true, and otherwise that it fails. A Monitor must have
  // accepted the formula at this timing.
  Margin(std::shared_ptr<const Formula> formula, const Timing& timing, bool holds);

  // The states that the outermost temporal operators look at.
  [[nodiscard]] Range window() const { return window_; }

  // Whether one state of the window can bring the outcome about. Otherwise the outcome needs all of them.
  [[nodiscard]] bool one_state_suffices() const { return one_state_suffices_; }

  // Returns the margin of the runs in `lanes`, in which it is never NaN. Call it with `now` = 0, 1, 2 and so on.
  Numbers observe(State& state, int64_t now, LaneMask lanes);

 private:
  struct Value {
    std::vector<Numbers> now;       // At the present state, for each instance.
    std::vector<LaneMask> reached;  // The lanes in which an outermost operator has seen what it waits for.
    Range settles;                  // The window of such an operator, if one state can settle it.
  };

  void survey(size_t index, bool positive, const Timing& timing);
  void read(const Part& part, State& state, int64_t now, LaneMask lanes, Value& value);
  void combine(const Part& part, Value& value) const;
  static void settle(int64_t now, Value& value);

  std::shared_ptr<const Formula> formula_;
  double step_;
  bool holds_;
  Sampler sampler_;
  std::vector<Value> values_;  // One for each part of the formula.
  Range window_ = {kMaxSteps, 0};
  bool one_state_suffices_ = false;
};

}  // namespace crowdcheck::logic
