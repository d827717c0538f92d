#include "logic/monitor.h"

#include <stdexcept>

#include "base/clock.h"
#include "logic/circuit.h"
#include "logic/propagator.h"
#include "logic/sampler.h"

namespace crowdcheck::logic {

class Monitor::Network {
 public:
  Network(std::shared_ptr<const Formula> formula, const Timing& timing)
      : formula_(std::move(formula)),
        circuit_(std::make_shared<Circuit>(build_circuit(*formula_, timing))),
        step_(timing.step),
        sampler_(*formula_, false),
        propagator_(*circuit_) {}

  void start(State& state, LaneMask lanes) {
    sampler_.start(state, lanes);
    propagator_.start(sampler_);
    next_state_ = 0;
    undecided_ = lanes;
    holds_ = fails_ = touched_ = 0;
    observe(state);
  }

  void observe(State& state) {
    if (undecided_ == 0) return;
    try {
      propagate(state, next_state_++);
    } catch (const std::length_error&) {
      formula_->refuse_memory();
    }
    const Truth verdict = propagator_.read(circuit_->output, 0, 0);
    holds_ |= verdict.holds() & undecided_;
    fails_ |= verdict.fails() & undecided_;
    touched_ |= verdict.known() & undecided_ & static_cast<LaneMask>(~verdict.firm());
    undecided_ &= static_cast<LaneMask>(~verdict.known());
  }

 private:
  friend class Monitor;

  void propagate(State& state, int64_t now) {
    const double time = time_of_state(now, step_);
    propagator_.advance(now);
    for (size_t k = 0; k < circuit_->gates.size(); ++k) {
      const Gate& gate = circuit_->gates[k];
      if (gate.kind != Gate::Kind::kInput) {
        propagator_.update(k, sampler_);
      } else if (gate.range.contains(now)) {
        const Sample& sample = sampler_.sample(*gate.part, state, time, undecided_);
        if (!gate.part->guarded) touched_ |= sample.undefined[0];
        propagator_.feed(k, sample);
      }
    }
  }

  std::shared_ptr<const Formula> formula_;
  std::shared_ptr<const Circuit> circuit_;
  double step_;
  Sampler sampler_;
  Propagator propagator_;
  int64_t next_state_ = 0;
  LaneMask undecided_ = 0;
  LaneMask holds_ = 0;
  LaneMask fails_ = 0;
  LaneMask touched_ = 0;
};

Monitor::Monitor(std::shared_ptr<const Formula> formula, const Timing& timing)
    : network_(std::make_unique<Network>(std::move(formula), timing)) {}
Monitor::Monitor(const Monitor& other) : network_(std::make_unique<Network>(*other.network_)) {}
Monitor::Monitor(Monitor&& other) noexcept = default;
Monitor& Monitor::operator=(Monitor&& other) noexcept = default;
Monitor::~Monitor() = default;

Monitor& Monitor::operator=(const Monitor& other) {
  if (this == &other) return *this;
  if (network_) {
    *network_ = *other.network_;  // Reuses the memory.
  } else {
    network_ = std::make_unique<Network>(*other.network_);
  }
  return *this;
}

int64_t Monitor::last_state() const { return network_->circuit_->last_state; }
void Monitor::start(State& state, LaneMask lanes) { network_->start(state, lanes); }
void Monitor::observe(State& state) { network_->observe(state); }
LaneMask Monitor::holds() const { return network_->holds_; }
LaneMask Monitor::fails() const { return network_->fails_; }
LaneMask Monitor::undecided() const { return network_->undecided_; }
LaneMask Monitor::touched_undefined() const { return network_->touched_; }

}  // namespace crowdcheck::logic
