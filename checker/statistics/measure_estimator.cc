#include "checker/statistics/measure_estimator.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "checker/statistics/fixed_sample_rule.h"
#include "checker/statistics/mean_and_quantile.h"
#include "logic/truth.h"

namespace crowdcheck::checker {
namespace {

using logic::kInfinity;

class MeasureEstimator final : public QueryEstimator {
 public:
  // `window` is the time window, in seconds, of a `first` measure. Other measures have none.
  MeasureEstimator(const logic::Property& property, const logic::Measure& measure,
                   std::optional<logic::Measure::ValueLimits> window, uint64_t runs, double alpha)
      : name_(property.name), where_(property.where), measure_(measure), window_(window), runs_(runs), alpha_(alpha) {}

  void validate_run(const PropertySamples& samples, const BatchOutcome& outcome, size_t lane) const override {
    if (const std::optional<std::string> fault = rejection_reason(outcome.values[lane])) {
      throw Error(where_, fmt::format("in run {}, the measure of \"{}\" {}", samples.tally.runs, name_, *fault));
    }
  }

  void add(PropertySamples& samples, const BatchOutcome& outcome, size_t lane) const override {
    samples.values.push_back(outcome.values[lane]);
  }

  [[nodiscard]] bool is_consistent(const PropertySamples& samples) const override {
    return samples.values.size() == samples.tally.runs && samples.tally.successes == 0 &&
           samples.second_successes == 0 && samples.joint_successes == 0 && has_consistent_examples(samples, 0, 0) &&
           std::ranges::none_of(samples.values, [&](double value) { return rejection_reason(value).has_value(); });
  }

  [[nodiscard]] bool is_done(const PropertySamples& samples) const override { return samples.tally.runs >= runs_; }
  [[nodiscard]] uint64_t max_runs() const override { return runs_; }
  [[nodiscard]] double progress(const PropertySamples& samples) const override {
    return static_cast<double>(samples.tally.runs) / static_cast<double>(runs_);
  }

  void conclude(const PropertySamples& samples, PropertyResult& result) const override {
    const StoppingTime stopped = result.complete ? StoppingTime::kFixed : StoppingTime::kArbitrary;
    IntervalEstimate estimate;
    if (measure_.quantile) {
      result.method = "order";
      Interval reach = range();
      if (window_) reach.high = kInfinity;
      estimate = estimate_quantile(samples.values, *measure_.quantile, reach, alpha_, stopped);
    } else if (window_ || measure_.within) {
      result.method = "betting";
      std::vector<double> values = samples.values;
      for (double& value : values) value = clamped_to_window(value);
      estimate = estimate_bounded_mean(std::move(values), range(), alpha_);
    } else {
      result.method = "student";
      result.exact = false;
      estimate = estimate_unbounded_mean(samples.values, alpha_, stopped);
      if (estimate.interval.low == estimate.interval.high) {
        result.warnings.push_back(fmt::format(
            "all {} runs gave the same value, so the interval has no width and allows for no rarer run; for one that "
            "does, add 'within [low, high]'",
            samples.tally.runs));
      }
    }
    const auto censored = static_cast<uint64_t>(window_ ? std::ranges::count(samples.values, kInfinity) : 0);
    result.measured = {measure_.quantile, estimate.value, censored, censored > 0 && !measure_.quantile,
                       window_.has_value()};
    result.conclusion.interval = estimate.interval;
    warn(samples, result.warnings);
  }

 private:
  // Moves a censored value to the end of the window. A time that is in the window only by the tolerance for rounding
  // moves to its edge too.
  [[nodiscard]] double clamped_to_window(double value) const {
    return window_ ? std::clamp(value, window_->low, window_->high) : value;
  }

  // Returns the range of the values that clamped_to_window() can give.
  [[nodiscard]] Interval range() const {
    Interval range{-kInfinity, kInfinity};
    for (const auto& limits : {window_, measure_.within}) {
      if (limits) range = {std::max(range.low, limits->low), std::min(range.high, limits->high)};
    }
    return {range.low, std::max(range.low, range.high)};
  }

  [[nodiscard]] std::optional<std::string> rejection_reason(double value) const {
    if (std::isnan(value)) return "has no value: its window holds no state at which the number is defined";
    const double counted = clamped_to_window(value);
    if (const auto& within = measure_.within; within && (counted < within->low || counted > within->high)) {
      return fmt::format("is {}{}, which is not within [{}, {}]", window_ && std::isinf(value) ? "censored at " : "",
                         counted, within->low, within->high);
    }
    if (std::isinf(counted) && !measure_.quantile) {
      return fmt::format("is {}, so there is no mean; ask for a quantile, or cap the number with min or max", counted);
    }
    return std::nullopt;
  }

  void warn(const PropertySamples& samples, Warnings& warnings) const {
    if (window_ || measure_.kind == logic::Measure::Kind::kRobustness) {
      warn_of_undefined(samples.touched_undefined, samples.tally.runs, warnings);
    } else if (samples.touched_undefined > 0) {
      warnings.push_back(fmt::format(
          "in {} of {} runs a number was undefined; its state was skipped, or its comparison counted as false",
          samples.touched_undefined, samples.tally.runs));
    }
  }

  std::string name_;
  SourcePosition where_;
  logic::Measure measure_;
  std::optional<logic::Measure::ValueLimits> window_;
  uint64_t runs_;
  double alpha_;
};

}  // namespace

std::unique_ptr<QueryEstimator> make_measure_estimator(const logic::Property& property, const logic::Measure& measure,
                                                       const Accuracy& accuracy, const logic::StateTiming& timing) {
  const uint64_t runs = accuracy.runs ? *accuracy.runs : okamoto_sample_size(accuracy.epsilon, accuracy.alpha);
  if (runs > kMaxStoredValues) {
    throw Error(property.where, fmt::format("a mean or a quantile keeps at most {} runs, and {} asks for {}",
                                            kMaxStoredValues, accuracy.runs ? "--runs" : "this --epsilon", runs));
  }
  std::optional<logic::Measure::ValueLimits> window;
  if (measure.kind == logic::Measure::Kind::kFirst) {
    window = logic::window_seconds(*property.formula, timing);
    if (!window) throw Error(property.where, "this window has no known end; give one in seconds, as in 'first<=60'");
  }
  return std::make_unique<MeasureEstimator>(property, measure, window, runs, accuracy.alpha);
}

}  // namespace crowdcheck::checker
