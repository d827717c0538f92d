#include "logic/monitor/measure_monitor.h"

#include <algorithm>
#include <optional>

#include "logic/monitor/circuit.h"
#include "logic/monitor/measure_accumulator.h"
#include "logic/monitor/state_evaluator.h"
#include "logic/offline/offline_monitor.h"

namespace crowdcheck::logic {
namespace {

// The states in the window of a future operator that is evaluated at state 0.
StateRange steps_ahead(const FormulaNode& node, const StateTiming& timing) {
  const TemporalBounds& window = node.window;
  if (!window.bounded) return steps_between(0, timing.duration_seconds.value_or(0), timing.step_seconds);
  const StateRange steps = steps_between(window.from, window.to, window.in_steps ? 1 : timing.step_seconds);
  return node.op == Op::kNext ? StateRange{steps.first, steps.first} : steps;
}

// The last state that a part can read when it is evaluated at the states up to `last`. A Monitor may need fewer states,
// since it leaves out what cannot change the verdict, but those can still change the robustness.
int64_t last_state_read(const Formula& formula, size_t index, int64_t last, const StateTiming& timing) {
  const FormulaPart& part = formula.parts()[index];
  const FormulaNode& node = *part.node;
  if (part.kind == FormulaPart::Kind::kOperator && is_temporal(node.op) && !is_past_operator(node.op)) {
    const int64_t steps = steps_ahead(node, timing).last;
    last = node.window.bounded ? last + steps : std::max(last, steps);
  }
  int64_t latest = last;
  for (const size_t operand : part.operands) latest = std::max(latest, last_state_read(formula, operand, last, timing));
  return latest;
}

const FormulaNode& root_of(const Formula& formula) { return *formula.parts()[formula.root()].node; }

}  // namespace

class MeasureMonitor::Impl {
 public:
  Impl(std::shared_ptr<const Formula> formula, Measure::Kind kind, const StateTiming& timing)
      : formula_(std::move(formula)), kind_(kind), step_(timing.step_seconds) {
    build_circuit(*formula_, timing);  // Called only so that it throws where a Monitor would.
    last_state_ = last_state_read(*formula_, formula_->root(), 0, timing);
    const FormulaNode& root = root_of(*formula_);
    if (kind == Measure::Kind::kRobustness || root.operands[0]->temporal) {
      offline_monitor_.emplace(formula_, OfflineMonitor::Options{kLanes, timing.step_seconds, timing.duration_seconds});
    } else {
      window_ = steps_ahead(root, timing);
    }
  }

  void start(State& state, LaneMask lanes) {
    next_state_ = 0;
    undecided_ = lanes;
    touched_undefined_ = 0;
    accumulators_ = {};
    if (offline_monitor_) offline_monitor_->clear();
    observe(state);
  }

  void observe(State& state) {
    if (undecided_ == 0) return;
    const int64_t now = next_state_++;
    const double time = time_of_state(now, step_);
    if (offline_monitor_) {
      offline_monitor_->append(state, time);
    } else if (window_.contains(now)) {
      evaluator_.set_state(state, time);
      read(*root_of(*formula_).operands[0], time);
    }
    if (now == last_state_) finish();
  }

 private:
  friend class MeasureMonitor;

  void read(const FormulaNode& body, double time) {
    const LaneMask needed = undecided_;
    const MemberRows row{-1, {}, {&needed, 1}, {&touched_undefined_, 1}};
    if (kind_ == Measure::Kind::kFirst) {
      LaneMask holds = 0;
      evaluator_.evaluate_truth(body, row, {&holds, 1}, {});
      for (const size_t lane : EachLane(holds & needed)) values_[lane] = time;
      undecided_ &= static_cast<LaneMask>(~holds);
      return;
    }
    const Numbers numbers = evaluator_.evaluate_number(*body.operands[0], row);
    for (const size_t lane : EachLane(needed)) {
      if (!accumulators_[lane].add(numbers[lane])) touched_undefined_ |= lane_bit(lane);
    }
  }

  void finish() {
    for (const size_t lane : EachLane(undecided_)) {
      if (offline_monitor_) {
        const OfflineMeasurement measurement = offline_monitor_->measure(kind_, lane);
        values_[lane] = measurement.value.value_or(kNoValue);
        if (measurement.touched_undefined) touched_undefined_ |= lane_bit(lane);
      } else {
        values_[lane] = kind_ == Measure::Kind::kFirst ? kInfinity : accumulators_[lane].value(kind_);
      }
    }
    undecided_ = 0;
  }

  Numbers values_{};
  std::shared_ptr<const Formula> formula_;
  Measure::Kind kind_;
  double step_;
  int64_t last_state_ = 0;
  // Used for robustness and for temporal operands, which cannot be computed one state at a time.
  std::optional<OfflineMonitor> offline_monitor_;
  StateRange window_;
  StateEvaluator evaluator_{false};
  std::array<MeasureAccumulator, kLanes> accumulators_;
  int64_t next_state_ = 0;
  LaneMask undecided_ = 0;
  LaneMask touched_undefined_ = 0;
};

MeasureMonitor::MeasureMonitor(std::shared_ptr<const Formula> formula, Measure::Kind kind, const StateTiming& timing)
    : impl_(std::make_unique<Impl>(std::move(formula), kind, timing)) {}
MeasureMonitor::MeasureMonitor(const MeasureMonitor& other) : impl_(std::make_unique<Impl>(*other.impl_)) {}
MeasureMonitor::MeasureMonitor(MeasureMonitor&& other) noexcept = default;
MeasureMonitor& MeasureMonitor::operator=(MeasureMonitor&& other) noexcept = default;
MeasureMonitor::~MeasureMonitor() = default;

MeasureMonitor& MeasureMonitor::operator=(const MeasureMonitor& other) {
  if (this != &other) impl_ = std::make_unique<Impl>(*other.impl_);
  return *this;
}

int64_t MeasureMonitor::last_state() const { return impl_->last_state_; }
void MeasureMonitor::start(State& state, LaneMask lanes) { impl_->start(state, lanes); }
void MeasureMonitor::observe(State& state) { impl_->observe(state); }
LaneMask MeasureMonitor::undecided() const { return impl_->undecided_; }
LaneMask MeasureMonitor::touched_undefined() const { return impl_->touched_undefined_; }
double MeasureMonitor::value(size_t lane) const { return impl_->values_[lane]; }

std::optional<Measure::ValueLimits> window_seconds(const Formula& formula, const StateTiming& timing) {
  const TemporalBounds& window = root_of(formula).window;
  if (window.bounded && !window.in_steps) return Measure::ValueLimits{std::min(window.from, window.to), window.to};
  if (!window.bounded)
    return timing.duration_seconds ? std::optional(Measure::ValueLimits{0, *timing.duration_seconds}) : std::nullopt;
  if (timing.step_seconds <= 0) return std::nullopt;
  const StateRange steps = steps_ahead(root_of(formula), timing);
  return Measure::ValueLimits{time_of_state(steps.first, timing.step_seconds),
                              time_of_state(steps.last, timing.step_seconds)};
}

}  // namespace crowdcheck::logic
