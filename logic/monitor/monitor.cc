#include "logic/monitor/monitor.h"

#include <stdexcept>

#include "base/state_time.h"
#include "logic/monitor/circuit.h"
#include "logic/monitor/leaf_sampler.h"
#include "logic/monitor/propagator.h"

namespace crowdcheck::logic {

class Monitor::Impl {
 public:
  Impl(std::shared_ptr<const Formula> formula, const StateTiming& timing)
      : formula_(std::move(formula)),
        circuit_(std::make_shared<Circuit>(build_circuit(*formula_, timing))),
        step_(timing.step_seconds),
        sampler_(*formula_, false),
        propagator_(*circuit_) {}

  void start(State& state, LaneMask lanes) {
    sampler_.start(state, lanes);
    propagator_.start(sampler_);
    next_state_ = 0;
    undecided_ = lanes;
    holds_ = fails_ = touched_undefined_ = 0;
    observe(state);
  }

  void observe(State& state) {
    if (undecided_ == 0) return;
    try {
      propagate(state, next_state_++);
    } catch (const std::length_error&) {
      formula_->throw_memory_error();
    }
    const LaneTruth verdict = propagator_.read(circuit_->output, 0, 0);
    holds_ |= verdict.holds() & undecided_;
    fails_ |= verdict.fails() & undecided_;
    touched_undefined_ |= verdict.known() & undecided_ & static_cast<LaneMask>(~verdict.firmly_known());
    undecided_ &= static_cast<LaneMask>(~verdict.known());
  }

 private:
  friend class Monitor;

  void propagate(State& state, int64_t now) {
    const double time = time_of_state(now, step_);
    propagator_.advance(now);
    for (size_t k = 0; k < circuit_->gates.size(); ++k) {
      const CircuitGate& gate = circuit_->gates[k];
      if (gate.kind != CircuitGate::Kind::kInput) {
        propagator_.update(k, sampler_);
      } else if (gate.range.contains(now)) {
        const LeafSample& sample = sampler_.sample(*gate.part, state, time, undecided_);
        if (!gate.part->guarded) touched_undefined_ |= sample.undefined[0];
        propagator_.set_input(k, sample);
      }
    }
  }

  std::shared_ptr<const Formula> formula_;
  std::shared_ptr<const Circuit> circuit_;
  double step_;
  LeafSampler sampler_;
  Propagator propagator_;
  int64_t next_state_ = 0;
  LaneMask undecided_ = 0;
  LaneMask holds_ = 0;
  LaneMask fails_ = 0;
  LaneMask touched_undefined_ = 0;
};

Monitor::Monitor(std::shared_ptr<const Formula> formula, const StateTiming& timing)
    : impl_(std::make_unique<Impl>(std::move(formula), timing)) {}
Monitor::Monitor(const Monitor& other) : impl_(std::make_unique<Impl>(*other.impl_)) {}
Monitor::Monitor(Monitor&& other) noexcept = default;
Monitor& Monitor::operator=(Monitor&& other) noexcept = default;
Monitor::~Monitor() = default;

Monitor& Monitor::operator=(const Monitor& other) {
  if (this == &other) return *this;
  if (impl_) {
    *impl_ = *other.impl_;  // Reuses the memory.
  } else {
    impl_ = std::make_unique<Impl>(*other.impl_);
  }
  return *this;
}

int64_t Monitor::last_state() const { return impl_->circuit_->last_state; }
void Monitor::start(State& state, LaneMask lanes) { impl_->start(state, lanes); }
void Monitor::observe(State& state) { impl_->observe(state); }
LaneMask Monitor::holds() const { return impl_->holds_; }
LaneMask Monitor::fails() const { return impl_->fails_; }
LaneMask Monitor::undecided() const { return impl_->undecided_; }
LaneMask Monitor::touched_undefined() const { return impl_->touched_undefined_; }

}  // namespace crowdcheck::logic
