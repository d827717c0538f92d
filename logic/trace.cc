#include "logic/trace.h"

#include <algorithm>

#include "logic/offline.h"
#include "logic/series.h"

namespace crowdcheck::logic {

class Trace::Series {
 public:
  Series(std::shared_ptr<const Formula> formula, const Options& options)
      : formula_(std::move(formula)),
        options_(options),
        sampler_(*formula_, true),
        columns_(formula_->parts().size()) {}

  void clear() {
    times_.clear();
    bytes_ = 0;
    for (Column& column : columns_) {
      column.states = 0;
      column.holds.clear();
      column.undefined.clear();
      column.margins.clear();
    }
  }

  void append(State& state, double time) {
    const LaneMask lanes = first_lanes(options_.lanes);
    if (times_.empty()) sampler_.start(state, lanes);
    for_each_wanted(formula_->root(), 0, time, [&](size_t part) {
      if (columns_[part].states != std::ssize(times_)) return;
      store(sampler_.sample(formula_->parts()[part], state, time, lanes), columns_[part]);
    });
    times_.push_back(time);
  }

  [[nodiscard]] bool needs(double time) const {
    bool wanted = false;
    for_each_wanted(formula_->root(), 0, time, [&](size_t) { wanted = true; });
    return wanted;
  }

  [[nodiscard]] Evaluation evaluate(size_t lane) const {
    if (times_.empty()) return {};
    const Timeline line = timeline();
    const Collected collected{*formula_, sampler_, line, columns_, options_.lanes};
    const auto [value, first_undefined] = evaluate_offline(collected, lane, line.recorded());
    Evaluation evaluation;
    if (value.truth.known() != 0) evaluation.value = value.truth.holds() != 0;
    if (value.low == value.high) evaluation.robustness = value.low + 0.0;  // Adding 0 turns -0 into 0.
    // As in a Monitor, an undefined comparison after the verdict was settled does not count.
    const auto open_at = [&](int64_t state) {
      return state == 0 || evaluate_offline(collected, lane, state).value.truth.known() == 0;
    };
    evaluation.touched_undefined =
        value.truth.known() != value.truth.firm() || (first_undefined && open_at(*first_undefined));
    return evaluation;
  }

  [[nodiscard]] Measurement measure(Measure::Kind kind, size_t lane) const {
    if (times_.empty()) return {};
    if (kind == Measure::Kind::kRobustness) {
      const Evaluation evaluation = evaluate(lane);
      return {evaluation.robustness, evaluation.touched_undefined};
    }
    const Timeline line = timeline();
    const Range window = line.window(*formula_->parts()[formula_->root()].node, 0);
    return kind == Measure::Kind::kFirst ? first_within(window, line, lane) : number_within(window, kind, lane);
  }

 private:
  [[nodiscard]] size_t body() const { return formula_->parts()[formula_->root()].operands[0]; }

  [[nodiscard]] Measurement first_within(Range window, const Timeline& line, size_t lane) const {
    const Collected collected{*formula_, sampler_, line, columns_, options_.lanes};
    bool touched = false;
    const auto [signal, first_undefined] = evaluate_part(collected, lane, body(), window);
    for (const auto& [state, degree] : signal) {
      touched = touched || degree.truth.known() != degree.truth.firm();
      if (degree.truth.fails() != 0) continue;
      touched = touched || (first_undefined && *first_undefined <= state);
      if (degree.truth.holds() == 0) return {std::nullopt, touched};
      return {line.time_of(state), touched};
    }
    return {kInfinity, touched || first_undefined.has_value()};
  }

  // The body is the leaf `e > 0`. Its margin is e, or minus infinity where e is undefined.
  [[nodiscard]] Measurement number_within(Range window, Measure::Kind kind, size_t lane) const {
    const Column& column = columns_[body()];
    if (!window.empty() && window.last >= column.states) return {};
    NumberSeries series;
    bool touched = false;
    for (int64_t state = window.first; state <= window.last; ++state) {
      const double number = column.margins[static_cast<size_t>(state) * options_.lanes + lane];
      const bool undefined = has_lane(column.undefined[static_cast<size_t>(state)], lane);
      touched = touched || undefined;
      if (!undefined || number != -kInfinity) series.add(number);
    }
    return {series.value(kind), touched};
  }

  [[nodiscard]] Timeline timeline() const { return {times_, options_.interval, options_.duration}; }

  // Visits the leaves under the part `index` that could matter at the next state, given that the part matters up to
  // state `last`. A state just after a window still matters if, without it, an unknown state would be assumed to fall
  // inside the window.
  template <typename Visit>
  void for_each_wanted(size_t index, int64_t last, double time, const Visit& visit) const {
    const Part& part = formula_->parts()[index];
    const Node& node = *part.node;
    const int64_t next = std::ssize(times_);
    if (part.operands.empty() && last >= next) visit(index);
    if (last < next && part.kind == Part::Kind::kOperator && is_temporal(node.op) && !looks_back(node.op)) {
      const Timeline line = timeline();
      last = line.would_reach(node, last, time) ? next : line.window(node, last).last;
    }
    for (const size_t operand : part.operands) for_each_wanted(operand, last, time, visit);
  }

  void store(const Sample& sample, Column& column) {
    bytes_ += sample.holds.size() * 2 * sizeof(LaneMask) + sample.margins.size() * options_.lanes * sizeof(double);
    if (bytes_ > kMaxBytes) formula_->refuse_memory();
    ++column.states;
    column.holds.insert(column.holds.end(), sample.holds.begin(), sample.holds.end());
    column.undefined.insert(column.undefined.end(), sample.undefined.begin(), sample.undefined.end());
    for (const Numbers& margins : sample.margins) {
      column.margins.insert(column.margins.end(), margins.data(), margins.data() + options_.lanes);
    }
  }

  std::shared_ptr<const Formula> formula_;
  Options options_;
  Sampler sampler_;
  std::vector<double> times_;
  std::vector<Column> columns_;
  size_t bytes_ = 0;
};

Trace::Trace(std::shared_ptr<const Formula> formula, const Options& options)
    : series_(std::make_unique<Series>(std::move(formula), options)) {}
Trace::Trace(const Trace& other) : series_(std::make_unique<Series>(*other.series_)) {}
Trace::Trace(Trace&& other) noexcept = default;
Trace& Trace::operator=(Trace&& other) noexcept = default;
Trace::~Trace() = default;

void Trace::clear() { series_->clear(); }
void Trace::append(State& state, double time) { series_->append(state, time); }
bool Trace::needs(double time) const { return series_->needs(time); }
Evaluation Trace::evaluate(size_t lane) const { return series_->evaluate(lane); }
Measurement Trace::measure(Measure::Kind kind, size_t lane) const { return series_->measure(kind, lane); }

}  // namespace crowdcheck::logic
