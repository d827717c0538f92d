#include "logic/gauge.h"

#include <algorithm>
#include <optional>

#include "logic/circuit.h"
#include "logic/evaluator.h"
#include "logic/series.h"
#include "logic/trace.h"

namespace crowdcheck::logic {
namespace {

// The states in the window of a future operator that is evaluated at state 0.
Range steps_ahead(const Node& node, const Timing& timing) {
  const Window& window = node.window;
  if (!window.bounded) return steps_between(0, timing.duration.value_or(0), timing.step);
  const Range steps = steps_between(window.from, window.to, window.in_steps ? 1 : timing.step);
  return node.op == Op::kNext ? Range{steps.first, steps.first} : steps;
}

// The last state that a part can read when it is evaluated at the states up to `last`. A Monitor may need fewer states,
// since it leaves out what cannot change the verdict, but those can still change the robustness.
int64_t last_state_read(const Formula& formula, size_t index, int64_t last, const Timing& timing) {
  const Part& part = formula.parts()[index];
  const Node& node = *part.node;
  if (part.kind == Part::Kind::kOperator && is_temporal(node.op) && !looks_back(node.op)) {
    const int64_t steps = steps_ahead(node, timing).last;
    last = node.window.bounded ? last + steps : std::max(last, steps);
  }
  int64_t latest = last;
  for (const size_t operand : part.operands) latest = std::max(latest, last_state_read(formula, operand, last, timing));
  return latest;
}

const Node& root_of(const Formula& formula) { return *formula.parts()[formula.root()].node; }

}  // namespace

class Gauge::Reading {
 public:
  Reading(std::shared_ptr<const Formula> formula, Measure::Kind kind, const Timing& timing)
      : formula_(std::move(formula)), kind_(kind), step_(timing.step) {
    build_circuit(*formula_, timing);  // Called only so that it throws where a Monitor would.
    last_state_ = last_state_read(*formula_, formula_->root(), 0, timing);
    const Node& root = root_of(*formula_);
    if (kind == Measure::Kind::kRobustness || root.operands[0]->temporal) {
      trace_.emplace(formula_, Trace::Options{kLanes, timing.step, timing.duration});
    } else {
      window_ = steps_ahead(root, timing);
    }
  }

  void start(State& state, LaneMask lanes) {
    next_state_ = 0;
    undecided_ = lanes;
    touched_ = 0;
    series_ = {};
    if (trace_) trace_->clear();
    observe(state);
  }

  void observe(State& state) {
    if (undecided_ == 0) return;
    const int64_t now = next_state_++;
    const double time = time_of_state(now, step_);
    if (trace_) {
      trace_->append(state, time);
    } else if (window_.contains(now)) {
      evaluator_.look_at(state, time);
      read(*root_of(*formula_).operands[0], time);
    }
    if (now == last_state_) finish();
  }

 private:
  friend class Gauge;

  void read(const Node& body, double time) {
    const LaneMask care = undecided_;
    const Rows row{-1, {}, {&care, 1}, {&touched_, 1}};
    if (kind_ == Measure::Kind::kFirst) {
      LaneMask holds = 0;
      evaluator_.judge(body, row, {&holds, 1}, {});
      for (const size_t lane : EachLane(holds & care)) values_[lane] = time;
      undecided_ &= static_cast<LaneMask>(~holds);
      return;
    }
    const Numbers numbers = evaluator_.number(*body.operands[0], row);
    for (const size_t lane : EachLane(care)) {
      if (!series_[lane].add(numbers[lane])) touched_ |= lane_bit(lane);
    }
  }

  void finish() {
    for (const size_t lane : EachLane(undecided_)) {
      if (trace_) {
        const Measurement measurement = trace_->measure(kind_, lane);
        values_[lane] = measurement.value.value_or(kNoValue);
        if (measurement.touched_undefined) touched_ |= lane_bit(lane);
      } else {
        values_[lane] = kind_ == Measure::Kind::kFirst ? kInfinity : series_[lane].value(kind_);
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
  std::optional<Trace> trace_;
  Range window_;
  Evaluator evaluator_{false};
  std::array<NumberSeries, kLanes> series_;
  int64_t next_state_ = 0;
  LaneMask undecided_ = 0;
  LaneMask touched_ = 0;
};

Gauge::Gauge(std::shared_ptr<const Formula> formula, Measure::Kind kind, const Timing& timing)
    : reading_(std::make_unique<Reading>(std::move(formula), kind, timing)) {}
Gauge::Gauge(const Gauge& other) : reading_(std::make_unique<Reading>(*other.reading_)) {}
Gauge::Gauge(Gauge&& other) noexcept = default;
Gauge& Gauge::operator=(Gauge&& other) noexcept = default;
Gauge::~Gauge() = default;

Gauge& Gauge::operator=(const Gauge& other) {
  if (this != &other) reading_ = std::make_unique<Reading>(*other.reading_);
  return *this;
}

int64_t Gauge::last_state() const { return reading_->last_state_; }
void Gauge::start(State& state, LaneMask lanes) { reading_->start(state, lanes); }
void Gauge::observe(State& state) { reading_->observe(state); }
LaneMask Gauge::undecided() const { return reading_->undecided_; }
LaneMask Gauge::touched_undefined() const { return reading_->touched_; }
double Gauge::value(size_t lane) const { return reading_->values_[lane]; }

std::optional<Measure::Limits> window_seconds(const Formula& formula, const Timing& timing) {
  const Window& window = root_of(formula).window;
  if (window.bounded && !window.in_steps) return Measure::Limits{std::min(window.from, window.to), window.to};
  if (!window.bounded) return timing.duration ? std::optional(Measure::Limits{0, *timing.duration}) : std::nullopt;
  if (timing.step <= 0) return std::nullopt;
  const Range steps = steps_ahead(root_of(formula), timing);
  return Measure::Limits{time_of_state(steps.first, timing.step), time_of_state(steps.last, timing.step)};
}

}  // namespace crowdcheck::logic
