// Finds the states that lie in the window of a temporal operator. The recorded states may be unevenly spaced in time,
// and evenly spaced unknown states follow them without end.
#pragma once

#include <optional>
#include <span>

#include "logic/node.h"
#include "logic/state_range.h"

namespace crowdcheck::logic {

class Timeline {
 public:
  // `times` must not be empty, and must outlive the timeline. `interval` is the spacing of the unknown states, in
  // seconds; 0 stands for the mean spacing of `times`.
  Timeline(std::span<const double> times, double interval, std::optional<double> duration);

  [[nodiscard]] int64_t recorded_states() const { return std::ssize(times_); }

  [[nodiscard]] double time_of(int64_t state) const;

  // The window of a temporal operator at a state. Neither end decreases as the state increases.
  [[nodiscard]] StateRange window(const FormulaNode& node, int64_t state) const;

  // Whether the window of a future operator at a recorded state would contain a further state that was appended at
  // `time`.
  [[nodiscard]] bool would_reach(const FormulaNode& node, int64_t state, double time) const;

 private:
  [[nodiscard]] StateRange future_window(const TemporalBounds& window, int64_t state) const;
  [[nodiscard]] StateRange past_window(const TemporalBounds& window, int64_t state) const;
  [[nodiscard]] int64_t count_before(double time) const;
  [[nodiscard]] int64_t first_state_at_or_after(double time) const;
  [[nodiscard]] int64_t last_state_at_or_before(double time) const;

  std::span<const double> times_;
  double interval_;
  double tolerance_;
  std::optional<double> duration_;
};

}  // namespace crowdcheck::logic
