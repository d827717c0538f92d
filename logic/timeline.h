// Which states a window holds, when the recorded ones are unevenly spaced and evenly spaced ones follow for ever.
#pragma once

#include <optional>
#include <span>

#include "logic/node.h"
#include "logic/range.h"

namespace crowdcheck::logic {

class Timeline {
 public:
  // `times` is not empty, and outlives the timeline. An `interval` of 0 stands for their mean spacing.
  Timeline(std::span<const double> times, double interval, std::optional<double> duration);

  [[nodiscard]] int64_t recorded() const { return std::ssize(times_); }

  [[nodiscard]] double time_of(int64_t state) const;

  // The window of a temporal operator at a state. Neither end falls as the state rises.
  [[nodiscard]] Range window(const Node& node, int64_t state) const;

  // Whether the window of a future operator at a recorded state would hold one more state, at `time`.
  [[nodiscard]] bool would_reach(const Node& node, int64_t state, double time) const;

 private:
  [[nodiscard]] Range ahead(const Window& window, int64_t state) const;
  [[nodiscard]] Range behind(const Window& window, int64_t state) const;
  [[nodiscard]] int64_t count_before(double time) const;
  [[nodiscard]] int64_t first_from(double time) const;
  [[nodiscard]] int64_t last_by(double time) const;

  std::span<const double> times_;
  double interval_;
  double tolerance_;
  std::optional<double> duration_;
};

}  // namespace crowdcheck::logic
