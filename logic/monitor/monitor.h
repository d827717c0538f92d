// The online monitor, which decides a formula on kLanes runs while they are being simulated.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "base/lanes.h"
#include "logic/property.h"
#include "logic/state.h"

namespace crowdcheck::logic {

// The times at which the states of a simulated run fall.
struct StateTiming {
  double step_seconds = 0;                 // The time between states.
  std::optional<double> duration_seconds;  // The time at which unbounded future operators end.
};

// A lane is decided at the first state at which Kleene's logic, with the later states unknown, gives a verdict. What a
// lane reports, and when, does not depend on the other lanes. A copy of a monitor goes on independently from the same
// point.
class Monitor {
 public:
  // Throws Error if the formula cannot be monitored at this timing: an unbounded operator with no duration, say.
  Monitor(std::shared_ptr<const Formula> formula, const StateTiming& timing);
  Monitor(const Monitor& other);
  Monitor& operator=(const Monitor& other);
  Monitor(Monitor&& other) noexcept;
  Monitor& operator=(Monitor&& other) noexcept;
  ~Monitor();

  // Every lane is decided once this state has been observed.
  [[nodiscard]] int64_t last_state() const;

  // Begins new runs in `lanes` and observes their state 0.
  void start(State& state, LaneMask lanes);

  // Observes the next state. Does nothing once every lane is decided.
  void observe(State& state);

  [[nodiscard]] LaneMask holds() const;
  [[nodiscard]] LaneMask fails() const;
  [[nodiscard]] LaneMask undecided() const;

  // The lanes in which a comparison had an undefined side before they were decided.
  [[nodiscard]] LaneMask touched_undefined() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace crowdcheck::logic
