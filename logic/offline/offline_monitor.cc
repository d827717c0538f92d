#include "logic/offline/offline_monitor.h"

#include <algorithm>

#include "logic/monitor/measure_accumulator.h"
#include "logic/offline/signal_evaluator.h"

namespace crowdcheck::logic {

class OfflineMonitor::Impl {
 public:
  Impl(std::shared_ptr<const Formula> formula, const Options& options)
      : formula_(std::move(formula)),
        options_(options),
        sampler_(*formula_, true),
        columns_(formula_->parts().size()) {}

  void clear() {
    times_.clear();
    bytes_ = 0;
    for (SampleColumn& column : columns_) {
      column.states = 0;
      column.holds.clear();
      column.undefined.clear();
      column.margins.clear();
    }
  }

  void append(State& state, double time) {
    const LaneMask lanes = first_lanes(options_.lanes);
    if (times_.empty()) sampler_.start(state, lanes);
    for_each_needed_leaf(formula_->root(), 0, time, [&](size_t part) {
      if (columns_[part].states != std::ssize(times_)) return;
      store(sampler_.sample(formula_->parts()[part], state, time, lanes), columns_[part]);
    });
    times_.push_back(time);
  }

  [[nodiscard]] bool needs_state_at(double time) const {
    bool wanted = false;
    for_each_needed_leaf(formula_->root(), 0, time, [&](size_t) { wanted = true; });
    return wanted;
  }

  [[nodiscard]] OfflineVerdict evaluate(size_t lane) const {
    if (times_.empty()) return {};
    const Timeline timeline = make_timeline();
    const CollectedSamples collected{*formula_, sampler_, timeline, columns_, options_.lanes};
    const auto [value, first_undefined] = evaluate_offline(collected, lane, timeline.recorded_states());
    OfflineVerdict verdict;
    if (value.truth.known() != 0) verdict.value = value.truth.holds() != 0;
    if (value.min_robustness == value.max_robustness)
      verdict.robustness = value.min_robustness + 0.0;  // Adding 0 turns -0 into 0.
    // As in a Monitor, an undefined comparison after the verdict was settled does not count.
    const auto open_at = [&](int64_t state) {
      return state == 0 || evaluate_offline(collected, lane, state).value.truth.known() == 0;
    };
    verdict.touched_undefined =
        value.truth.known() != value.truth.firmly_known() || (first_undefined && open_at(*first_undefined));
    return verdict;
  }

  [[nodiscard]] OfflineMeasurement measure(Measure::Kind kind, size_t lane) const {
    if (times_.empty()) return {};
    if (kind == Measure::Kind::kRobustness) {
      const OfflineVerdict verdict = evaluate(lane);
      return {verdict.robustness, verdict.touched_undefined};
    }
    const Timeline timeline = make_timeline();
    const StateRange window = timeline.window(*formula_->parts()[formula_->root()].node, 0);
    return kind == Measure::Kind::kFirst ? first_within(window, timeline, lane) : number_within(window, kind, lane);
  }

 private:
  [[nodiscard]] size_t body() const { return formula_->parts()[formula_->root()].operands[0]; }

  [[nodiscard]] OfflineMeasurement first_within(StateRange window, const Timeline& timeline, size_t lane) const {
    const CollectedSamples collected{*formula_, sampler_, timeline, columns_, options_.lanes};
    bool touched = false;
    const auto [signal, first_undefined] = evaluate_part(collected, lane, body(), window);
    for (const auto& [state, value] : signal) {
      touched = touched || value.truth.known() != value.truth.firmly_known();
      if (value.truth.fails() != 0) continue;
      touched = touched || (first_undefined && *first_undefined <= state);
      if (value.truth.holds() == 0) return {std::nullopt, touched};
      return {timeline.time_of(state), touched};
    }
    return {kInfinity, touched || first_undefined.has_value()};
  }

  // The body is the leaf `e > 0`. Its margin is e, or minus infinity where e is undefined.
  [[nodiscard]] OfflineMeasurement number_within(StateRange window, Measure::Kind kind, size_t lane) const {
    const SampleColumn& column = columns_[body()];
    if (!window.empty() && window.last >= column.states) return {};
    MeasureAccumulator accumulator;
    bool touched = false;
    for (int64_t state = window.first; state <= window.last; ++state) {
      const double number = column.margins[static_cast<size_t>(state) * options_.lanes + lane];
      const bool undefined = has_lane(column.undefined[static_cast<size_t>(state)], lane);
      touched = touched || undefined;
      if (!undefined || number != -kInfinity) accumulator.add(number);
    }
    return {accumulator.value(kind), touched};
  }

  [[nodiscard]] Timeline make_timeline() const {
    return {times_, options_.interval_seconds, options_.duration_seconds};
  }

  // Visits the leaves under the part `index` that could matter at the next state, given that the part matters up to
  // state `last`. A state just after a window still matters if, without it, an unknown state would be assumed to fall
  // inside the window.
  template <typename Visit>
  void for_each_needed_leaf(size_t index, int64_t last, double time, const Visit& visit) const {
    const FormulaPart& part = formula_->parts()[index];
    const FormulaNode& node = *part.node;
    const int64_t next = std::ssize(times_);
    if (part.operands.empty() && last >= next) visit(index);
    if (last < next && part.kind == FormulaPart::Kind::kOperator && is_temporal(node.op) &&
        !is_past_operator(node.op)) {
      const Timeline timeline = make_timeline();
      last = timeline.would_reach(node, last, time) ? next : timeline.window(node, last).last;
    }
    for (const size_t operand : part.operands) for_each_needed_leaf(operand, last, time, visit);
  }

  void store(const LeafSample& sample, SampleColumn& column) {
    bytes_ += sample.holds.size() * 2 * sizeof(LaneMask) + sample.margins.size() * options_.lanes * sizeof(double);
    if (bytes_ > kMaxBytes) formula_->throw_memory_error();
    ++column.states;
    column.holds.insert(column.holds.end(), sample.holds.begin(), sample.holds.end());
    column.undefined.insert(column.undefined.end(), sample.undefined.begin(), sample.undefined.end());
    for (const Numbers& margins : sample.margins) {
      column.margins.insert(column.margins.end(), margins.data(), margins.data() + options_.lanes);
    }
  }

  std::shared_ptr<const Formula> formula_;
  Options options_;
  LeafSampler sampler_;
  std::vector<double> times_;
  std::vector<SampleColumn> columns_;
  size_t bytes_ = 0;
};

OfflineMonitor::OfflineMonitor(std::shared_ptr<const Formula> formula, const Options& options)
    : impl_(std::make_unique<Impl>(std::move(formula), options)) {}
OfflineMonitor::OfflineMonitor(const OfflineMonitor& other) : impl_(std::make_unique<Impl>(*other.impl_)) {}
OfflineMonitor::OfflineMonitor(OfflineMonitor&& other) noexcept = default;
OfflineMonitor& OfflineMonitor::operator=(OfflineMonitor&& other) noexcept = default;
OfflineMonitor::~OfflineMonitor() = default;

void OfflineMonitor::clear() { impl_->clear(); }
void OfflineMonitor::append(State& state, double time) { impl_->append(state, time); }
bool OfflineMonitor::needs_state_at(double time) const { return impl_->needs_state_at(time); }
OfflineVerdict OfflineMonitor::evaluate(size_t lane) const { return impl_->evaluate(lane); }
OfflineMeasurement OfflineMonitor::measure(Measure::Kind kind, size_t lane) const { return impl_->measure(kind, lane); }

}  // namespace crowdcheck::logic
