#include "checker/judge.h"

#include <algorithm>

#include "base/clock.h"

namespace crowdcheck::checker {

Judge::Judge(const logic::Property& property, const Model& model, const Model& baseline) {
  const logic::Timing timing{model.step(), model.duration()};
  last_state_ = property.measure ? gauge_.emplace(property.formula, property.measure->kind, timing).last_state()
                                 : monitor_.emplace(property.formula, timing).last_state();
  const std::optional<logic::Comparison>& comparison = property.comparison;
  if (comparison && comparison->in_baseline) {
    const logic::Timing own{baseline.step(), baseline.duration()};
    horizon_seconds_ = time_of_state(in_baseline_.emplace(comparison->other, own).last_state(), own.step);
  } else if (comparison) {
    last_state_ = std::max(last_state_, other_.emplace(comparison->other, timing).last_state());
  }
  horizon_seconds_ = std::max(horizon_seconds_, time_of_state(last_state_, timing.step));
}

void Judge::start(logic::State& state, LaneMask lanes) {
  if (monitor_) monitor_->start(state, lanes);
  if (other_) other_->start(state, lanes);
  if (gauge_) gauge_->start(state, lanes);
}

void Judge::enter(size_t lane, Outcome& outcome, size_t home) const {
  if (monitor_) {
    (has_lane(monitor_->holds(), lane) ? outcome.holds : outcome.fails) |= lane_bit(home);
    if (has_lane(monitor_->touched_undefined(), lane)) outcome.touched_undefined |= lane_bit(home);
  }
  if (other_) enter_other(*other_, lane, outcome, home);
  if (gauge_) {
    outcome.holds |= lane_bit(home);
    outcome.values[home] = gauge_->value(lane);
    if (has_lane(gauge_->touched_undefined(), lane)) outcome.touched_undefined |= lane_bit(home);
  }
}

void enter_other(const logic::Monitor& other, size_t lane, Outcome& outcome, size_t home) {
  (has_lane(other.holds(), lane) ? outcome.other_holds : outcome.other_fails) |= lane_bit(home);
  if (has_lane(other.touched_undefined(), lane)) outcome.touched_undefined |= lane_bit(home);
}

}  // namespace crowdcheck::checker
