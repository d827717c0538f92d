// How near a formula is to one of its two outcomes at the present state, for steering runs toward it.
#pragma once

#include <memory>
#include <vector>

#include "logic/monitor.h"
#include "logic/range.h"
#include "logic/sampler.h"

namespace crowdcheck::logic {

// The robustness that the formula would have if every temporal operator looked at the present state alone, except that
// an outermost one keeps its answer once that is settled. It is positive on the side of the outcome.
class Margin {
 public:
  // The outcome is that the formula `holds`, or that it does not. A Monitor has accepted the formula at this timing.
  Margin(std::shared_ptr<const Formula> formula, const Timing& timing, bool holds);

  // The states that the outermost temporal operators look at.
  [[nodiscard]] Range window() const { return window_; }

  // Whether one state of the window can bring the outcome about. Otherwise it takes them all.
  [[nodiscard]] bool one_state_suffices() const { return one_state_suffices_; }

  // For state 0, 1, 2, ... of the runs in `lanes`. Never NaN in those lanes.
  Numbers observe(State& state, int64_t now, LaneMask lanes);

 private:
  struct Value {
    std::vector<Numbers> now;       // By instance.
    std::vector<LaneMask> reached;  // Where an outermost operator has seen what it waits for.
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
  std::vector<Value> values_;  // By part.
  Range window_ = {kMaxSteps, 0};
  bool one_state_suffices_ = false;
};

}  // namespace crowdcheck::logic
