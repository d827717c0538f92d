// The offline monitor, which gives the verdict and the robustness of a formula on a whole trace of states: a recording,
// or complete simulated runs.
#pragma once

#include <memory>
#include <optional>

#include "logic/property.h"
#include "logic/state.h"

namespace crowdcheck::logic {

struct OfflineVerdict {
  std::optional<bool> value;         // Absent if it depends on states after the last.
  std::optional<double> robustness;  // Absent if it depends on states after the last.
  bool touched_undefined = false;
};

struct OfflineMeasurement {
  // The value as a MeasureMonitor gives it. It is absent if it depends on states after the last.
  std::optional<double> value;
  bool touched_undefined = false;
};

// Stores what one formula needs of each state, for the first `lanes` lanes. The states may be unevenly spaced in time.
class OfflineMonitor {
 public:
  struct Options {
    size_t lanes = 1;
    double interval_seconds = 0;             // After the last state, unknown states follow at this spacing.
    std::optional<double> duration_seconds;  // Where unbounded future operators end; by default, at the last state.
  };

  OfflineMonitor(std::shared_ptr<const Formula> formula, const Options& options);
  OfflineMonitor(const OfflineMonitor& other);
  OfflineMonitor& operator=(const OfflineMonitor& other) = delete;
  OfflineMonitor(OfflineMonitor&& other) noexcept;
  OfflineMonitor& operator=(OfflineMonitor&& other) noexcept;
  ~OfflineMonitor();

  // Discards the states, but keeps the allocated memory.
  void clear();

  // Adds the next state. `time` is in seconds from the first state, and must increase.
  void append(State& state, double time);

  // Whether a state at `time` could still matter. Once it cannot, later ones need not be appended.
  [[nodiscard]] bool needs_state_at(double time) const;

  // Evaluates the formula at the first state.
  [[nodiscard]] OfflineVerdict evaluate(size_t lane = 0) const;

  // The formula must come from a property with this kind of measure.
  [[nodiscard]] OfflineMeasurement measure(Measure::Kind kind, size_t lane = 0) const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace crowdcheck::logic
