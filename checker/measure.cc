#include "checker/measure.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "checker/estimators.h"
#include "checker/fixed_rule.h"
#include "logic/truth.h"

namespace crowdcheck::checker {
namespace {

using logic::kInfinity;

class MeasureInquiry final : public Inquiry {
 public:
  // `window` is the time window, in seconds, of a `first` measure. Other measures have none.
  MeasureInquiry(const logic::Property& property, const logic::Measure& measure,
                 std::optional<logic::Measure::Limits> window, uint64_t runs, double alpha)
      : name_(property.name), where_(property.where), measure_(measure), window_(window), runs_(runs), alpha_(alpha) {}

  void vet(const Evidence& evidence, const Outcome& outcome, size_t lane) const override {
    if (const std::optional<std::string> fault = fault_of(outcome.values[lane])) {
      throw Error(where_, fmt::format("in run {}, the measure of \"{}\" {}", evidence.tally.runs, name_, *fault));
    }
  }

  void add(Evidence& evidence, const Outcome& outcome, size_t lane) const override {
    evidence.values.push_back(outcome.values[lane]);
  }

  [[nodiscard]] bool is_possible(const Evidence& evidence) const override {
    return evidence.values.size() == evidence.tally.runs && evidence.tally.successes == 0 &&
           evidence.other_successes == 0 && evidence.joint_successes == 0 && has_examples_of(evidence, 0, 0) &&
           std::ranges::none_of(evidence.values, [&](double value) { return fault_of(value).has_value(); });
  }

  [[nodiscard]] bool is_done(const Evidence& evidence) const override { return evidence.tally.runs >= runs_; }
  [[nodiscard]] uint64_t most_runs() const override { return runs_; }
  [[nodiscard]] double progress(const Evidence& evidence) const override {
    return static_cast<double>(evidence.tally.runs) / static_cast<double>(runs_);
  }

  void conclude(const Evidence& evidence, Result& result) const override {
    const Stopped stopped = result.complete ? Stopped::kAsPlanned : Stopped::kAnyTime;
    Estimate estimate;
    if (measure_.quantile) {
      result.method = "order";
      Interval reach = range();
      if (window_) reach.high = kInfinity;
      estimate = quantile(evidence.values, *measure_.quantile, reach, alpha_, stopped);
    } else if (window_ || measure_.within) {
      result.method = "betting";
      std::vector<double> values = evidence.values;
      for (double& value : values) value = uncensored(value);
      estimate = bounded_mean(std::move(values), range(), alpha_);
    } else {
      result.method = "student";
      result.exact = false;
      estimate = unbounded_mean(evidence.values, alpha_, stopped);
      if (estimate.interval.low == estimate.interval.high) {
        result.warnings.push_back(fmt::format(
            "all {} runs gave the same value, so the interval has no width and allows for no rarer run; for one that "
            "does, add 'within [low, high]'",
            evidence.tally.runs));
      }
    }
    const auto censored = static_cast<uint64_t>(window_ ? std::ranges::count(evidence.values, kInfinity) : 0);
    result.measured = {measure_.quantile, estimate.value, censored, censored > 0 && !measure_.quantile,
                       window_.has_value()};
    result.conclusion.interval = estimate.interval;
    warn(evidence, result.warnings);
  }

 private:
  // Moves a censored value to the end of the window. A time that is in the window only by the tolerance for rounding
  // moves to its edge too.
  [[nodiscard]] double uncensored(double value) const {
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

  [[nodiscard]] std::optional<std::string> fault_of(double value) const {
    if (std::isnan(value)) return "has no value: its window holds no state at which the number is defined";
    const double counted = uncensored(value);
    if (const auto& within = measure_.within; within && (counted < within->low || counted > within->high)) {
      return fmt::format("is {}{}, which is not within [{}, {}]", window_ && std::isinf(value) ? "censored at " : "",
                         counted, within->low, within->high);
    }
    if (std::isinf(counted) && !measure_.quantile) {
      return fmt::format("is {}, so there is no mean; ask for a quantile, or cap the number with min or max", counted);
    }
    return std::nullopt;
  }

  void warn(const Evidence& evidence, Warnings& warnings) const {
    if (window_ || measure_.kind == logic::Measure::Kind::kRobustness) {
      warn_of_undefined(evidence.touched_undefined, evidence.tally.runs, warnings);
    } else if (evidence.touched_undefined > 0) {
      warnings.push_back(fmt::format(
          "in {} of {} runs a number was undefined; its state was skipped, or its comparison counted as false",
          evidence.touched_undefined, evidence.tally.runs));
    }
  }

  std::string name_;
  SourcePosition where_;
  logic::Measure measure_;
  std::optional<logic::Measure::Limits> window_;
  uint64_t runs_;
  double alpha_;
};

}  // namespace

std::unique_ptr<Inquiry> make_measure_inquiry(const logic::Property& property, const logic::Measure& measure,
                                              const Accuracy& accuracy, const logic::Timing& timing) {
  const uint64_t runs = accuracy.runs ? *accuracy.runs : okamoto_runs(accuracy.epsilon, accuracy.alpha);
  if (runs > kMostValues) {
    throw Error(property.where, fmt::format("a mean or a quantile keeps at most {} runs, and {} asks for {}",
                                            kMostValues, accuracy.runs ? "--runs" : "this --epsilon", runs));
  }
  std::optional<logic::Measure::Limits> window;
  if (measure.kind == logic::Measure::Kind::kFirst) {
    window = logic::window_seconds(*property.formula, timing);
    if (!window) throw Error(property.where, "this window has no known end; give one in seconds, as in 'first<=60'");
  }
  return std::make_unique<MeasureInquiry>(property, measure, window, runs, accuracy.alpha);
}

}  // namespace crowdcheck::checker
