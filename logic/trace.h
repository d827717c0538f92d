// The verdict and robustness of a formula on states that have been collected: a recording, or whole runs.
#pragma once

#include <memory>
#include <optional>

#include "logic/property.h"
#include "logic/state.h"

namespace crowdcheck::logic {

struct Evaluation {
  std::optional<bool> value;         // Absent if it depends on states after the last.
  std::optional<double> robustness;  // Likewise.
  bool touched_undefined = false;
};

struct Measurement {
  std::optional<double> value;  // As a Gauge gives it. Absent if it depends on states after the last.
  bool touched_undefined = false;
};

// Keeps what one formula needs of each state, for the first `lanes` lanes. States may be unevenly spaced.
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

  // Forgets the states and keeps the memory.
  void clear();

  // `time` counts from the first state, and increases.
  void append(State& state, double time);

  // Whether a state at `time` could still matter. Once it cannot, later ones need not be appended.
  [[nodiscard]] bool needs(double time) const;

  // The formula at the first state.
  [[nodiscard]] Evaluation evaluate(size_t lane = 0) const;

  // If the formula is that of a property with this kind of measure.
  [[nodiscard]] Measurement measure(Measure::Kind kind, size_t lane = 0) const;

 private:
  class Series;
  std::unique_ptr<Series> series_;
};

}  // namespace crowdcheck::logic
