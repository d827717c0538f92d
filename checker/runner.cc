#include "checker/runner.h"

#include <algorithm>
#include <utility>

namespace crowdcheck::checker {

Runner::Runner(const Model& model, std::vector<logic::Monitor> monitors, uint64_t seed)
    : batch_(model.make_batch()), monitors_(std::move(monitors)), open_(monitors_.size()), seed_(seed) {}

void Runner::run(uint64_t first_run, LaneMask lanes, const Demand& demand, std::span<Outcome> outcomes) {
  std::ranges::fill(outcomes, Outcome{});
  LaneMask live = 0;
  int64_t last_state = 0;
  for (size_t p = 0; p < monitors_.size(); ++p) {
    open_[p] = lanes & demand.lanes(p, first_run);
    live |= open_[p];
    if (open_[p] != 0) last_state = std::max(last_state, monitors_[p].last_state());
  }

  for (bool starting = true; live != 0 && !demand.halted(); starting = false) {
    if (starting) {
      batch_->start(seed_, first_run, live, last_state);
    } else {
      batch_->advance(live);
    }
    logic::State& state = batch_->state();
    live = 0;
    for (size_t p = 0; p < monitors_.size(); ++p) {
      open_[p] &= demand.lanes(p, first_run);
      if (open_[p] == 0) continue;
      if (starting) {
        monitors_[p].start(state, open_[p]);
      } else {
        monitors_[p].observe(state);
      }
      record(p, outcomes[p]);
      live |= open_[p];
    }
  }
}

void Runner::record(size_t property, Outcome& outcome) {
  const logic::Monitor& monitor = monitors_[property];
  const auto decided = static_cast<LaneMask>(open_[property] & ~monitor.undecided());
  if (decided == 0) return;
  outcome.holds |= decided & monitor.holds();
  outcome.fails |= decided & monitor.fails();
  outcome.touched_undefined |= decided & monitor.touched_undefined();
  for_each_lane(decided, [&](size_t lane) { outcome.agent_steps[lane] = batch_->agent_steps(lane); });
  open_[property] ^= decided;
}

}  // namespace crowdcheck::checker
