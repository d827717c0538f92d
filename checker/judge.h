// Reads off kLanes runs whatever one property asks of them: a verdict, a pair of verdicts or a measure.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "checker/model.h"
#include "logic/gauge.h"
#include "logic/monitor.h"

namespace crowdcheck::checker {

// What one property made of one batch. A lane in neither `holds` nor `fails` was abandoned or never wanted; one whose
// measure is known is in `holds`. It is sent between machines as bytes.
struct Outcome {
  LaneMask holds = 0;
  LaneMask fails = 0;
  LaneMask touched_undefined = 0;
  LaneMask other_holds = 0;  // The second formula of a comparison, which is decided no later than the first.
  LaneMask other_fails = 0;
  std::array<uint64_t, kLanes> agent_steps = {};  // Until the lane was decided, and those of the baseline.
  std::array<double, kLanes> values = {};         // Of a measure, as logic::Gauge gives them.

  [[nodiscard]] LaneMask decided() const { return holds | fails; }
  [[nodiscard]] LaneMask other_decided() const { return other_holds | other_fails; }
};

// The calls are those of logic::Monitor.
class Judge {
 public:
  // `baseline` matters only to a comparison that is `in_baseline`. Throws Error as logic::Monitor does.
  Judge(const logic::Property& property, const Model& model, const Model& baseline);

  // How much of a run, of either model, the property can depend on.
  [[nodiscard]] double horizon_seconds() const { return horizon_seconds_; }

  // These are about the runs of the model itself.
  [[nodiscard]] int64_t last_state() const { return last_state_; }
  void start(logic::State& state, LaneMask lanes);
  void observe(logic::State& state) {
    if (monitor_) monitor_->observe(state);
    if (other_) other_->observe(state);
    if (gauge_) gauge_->observe(state);
  }
  [[nodiscard]] LaneMask undecided() const {
    return (monitor_ ? monitor_->undecided() : 0) | (other_ ? other_->undecided() : 0) |
           (gauge_ ? gauge_->undecided() : 0);
  }

  // Enters a decided lane as lane `home` of `outcome`.
  void enter(size_t lane, Outcome& outcome, size_t home) const;

  // The second formula, if it is to be shown the runs of the baseline. Otherwise null.
  [[nodiscard]] logic::Monitor* baseline_monitor() { return in_baseline_ ? &*in_baseline_ : nullptr; }

 private:
  std::optional<logic::Monitor> monitor_;
  std::optional<logic::Monitor> other_;
  std::optional<logic::Monitor> in_baseline_;
  std::optional<logic::Gauge> gauge_;
  int64_t last_state_ = 0;
  double horizon_seconds_ = 0;
};

// Enters a decided lane of a comparison's second formula.
void enter_other(const logic::Monitor& other, size_t lane, Outcome& outcome, size_t home);

}  // namespace crowdcheck::checker
