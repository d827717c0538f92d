// Computes the measure of an `E=?` or `Q(q)=?` query on kLanes runs while they are being simulated.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "logic/monitor/monitor.h"

namespace crowdcheck::logic {

// It is used like a Monitor. As there, what a lane reports, and when, does not depend on the other lanes.
class MeasureMonitor {
 public:
  // `formula` must come from a property with this kind of measure. Throws Error as a Monitor does.
  MeasureMonitor(std::shared_ptr<const Formula> formula, Measure::Kind kind, const StateTiming& timing);
  MeasureMonitor(const MeasureMonitor& other);
  MeasureMonitor& operator=(const MeasureMonitor& other);
  MeasureMonitor(MeasureMonitor&& other) noexcept;
  MeasureMonitor& operator=(MeasureMonitor&& other) noexcept;
  ~MeasureMonitor();

  [[nodiscard]] int64_t last_state() const;
  void start(State& state, LaneMask lanes);
  void observe(State& state);
  [[nodiscard]] LaneMask undecided() const;
  [[nodiscard]] LaneMask touched_undefined() const;

  // The measure of a decided lane. `first` is infinite if its event did not happen within the window. `highest`,
  // `lowest` and `average` skip the states at which their number is undefined, and are NaN if that leaves none.
  [[nodiscard]] double value(size_t lane) const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

// The times at which the window of a `first`, `highest`, `lowest` or `average` begins and ends. It is absent if they
// depend on a time step or a duration that `timing` lacks.
std::optional<Measure::ValueLimits> window_seconds(const Formula& formula, const StateTiming& timing);

}  // namespace crowdcheck::logic
