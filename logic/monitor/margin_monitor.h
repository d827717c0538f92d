// Measures how near a formula is, at the present state, to holding or to failing. Splitting builds its importance
// function from this margin.
#pragma once

#include <memory>
#include <vector>

#include "logic/monitor/leaf_sampler.h"
#include "logic/monitor/monitor.h"
#include "logic/state_range.h"

namespace crowdcheck::logic {

// The margin is the robustness that the formula would have if every temporal operator looked at the present state
// alone, except that an outermost operator keeps its value once that is settled. It is positive on the side of the
// chosen outcome.
class MarginMonitor {
 public:
  // The chosen outcome is that the formula holds if `holds` is true, and otherwise that it fails. A Monitor must have
  // accepted the formula at this timing.
  MarginMonitor(std::shared_ptr<const Formula> formula, const StateTiming& timing, bool holds);

  // The states that the outermost temporal operators look at.
  [[nodiscard]] StateRange window() const { return window_; }

  // Whether one state of the window can bring the outcome about. Otherwise the outcome needs all of them.
  [[nodiscard]] bool one_state_suffices() const { return one_state_suffices_; }

  // Returns the margin of the runs in `lanes`, in which it is never NaN. Call it with `now` = 0, 1, 2 and so on.
  Numbers observe(State& state, int64_t now, LaneMask lanes);

 private:
  struct PartMargin {
    std::vector<Numbers> margins;   // At the present state, for each instance.
    std::vector<LaneMask> reached;  // The lanes in which an outermost operator has seen what it waits for.
    StateRange settling_window;     // The window of such an operator, if one state can settle it.
  };

  void find_outermost_windows(size_t index, bool positive, const StateTiming& timing);
  void read_leaf(const FormulaPart& part, State& state, int64_t now, LaneMask lanes, PartMargin& value);
  void combine(const FormulaPart& part, PartMargin& value) const;
  static void apply_settled(int64_t now, PartMargin& value);

  std::shared_ptr<const Formula> formula_;
  double step_;
  bool holds_;
  LeafSampler sampler_;
  std::vector<PartMargin> values_;  // One for each part of the formula.
  StateRange window_ = {kMaxSteps, 0};
  bool one_state_suffices_ = false;
};

}  // namespace crowdcheck::logic
