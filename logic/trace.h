// The offline monitor, which gives the verdict and the robustness of a formula on a whole trace of states: a recording,
// or complete simulated runs.
#pragma once

#include <memory>
#include <optional>

#include "logic/property.h"
#include "logic/state.h"

namespace crowdcheck::logic {

struct Evaluation {
  std::optional<bool> value;         // Absent if it depends on states after the last.
  std::optional<double> robustness;  // Absent if it depends on states after the last.
  bool touched_undefined = false;
};

struct Measurement {
  // The value as a MeasureMonitor gives it. It is absent if it depends on states after the last.
  std::optional<double> value;
  bool touched_undefined = false;
};

// Stores what one formula needs of each state, for the first `lanes` lanes. The states may be unevenly spaced in time.
class Trace {
 public:
  struct Options {
    size_t lanes = 1;
    double interval = 0;             // After the last state, unknown states follow at this spacing.
    std::optional<double> duration;  // Where unbounded future operators end; by default, at the last state.
  };

  Trace(std::shared_ptr<const Formula> formula, const Options& options);
  Trace(const Trace& other);
  Trace& operator=(const Trace& other) = delete;
  Trace(Trace&& other) noexcept;
  Trace& operator=(Trace&& other) noexcept;
  ~Trace();

  // Discards the states, but keeps the allocated memory.
  void clear();

  // Adds the next state. `time` is in seconds from the first state, and must increase.
  void append(State& state, double time);

  // Whether a state at `time` could still matter. Once it cannot, later ones need not be appended.
  [[nodiscard]] bool needs(double time) const;

  // Evaluates the formula at the first state.
  [[nodiscard]] Evaluation evaluate(size_t lane = 0) const;

  // The formula must come from a property with this kind of measure.
  [[nodiscard]] Measurement measure(Measure::Kind kind, size_t lane = 0) const;

 private:
  class Series;
  std::unique_ptr<Series> series_;
};

}  // namespace crowdcheck::logic
