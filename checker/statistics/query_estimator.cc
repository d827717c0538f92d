#include "checker/statistics/query_estimator.h"

#include <fmt/core.h>

#include "checker/methods.h"
#include "checker/statistics/comparison_estimator.h"
#include "checker/statistics/measure_estimator.h"

namespace crowdcheck::checker {
namespace {

class ProbabilityEstimator final : public QueryEstimator {
 public:
  ProbabilityEstimator(std::optional<logic::Threshold> threshold, const Accuracy& accuracy, Warnings& warnings)
      : rule_(make_stopping_rule(threshold, accuracy, warnings)), alpha_(accuracy.alpha) {}

  void add(PropertySamples& samples, const BatchOutcome& outcome, size_t lane) const override {
    const bool success = has_lane(outcome.holds, lane);
    std::optional<uint64_t>& first_of_kind = success ? samples.witness : samples.counterexample;
    if (!first_of_kind) first_of_kind = samples.tally.runs;
    if (success) ++samples.tally.successes;
  }

  [[nodiscard]] bool is_consistent(const PropertySamples& samples) const override {
    const Tally tally = samples.tally;
    return tally.successes <= tally.runs && samples.second_successes == 0 && samples.joint_successes == 0 &&
           samples.values.empty() && has_consistent_examples(samples, tally.successes, tally.failures());
  }

  [[nodiscard]] bool is_done(const PropertySamples& samples) const override { return rule_->is_done(samples.tally); }
  [[nodiscard]] uint64_t max_runs() const override { return rule_->max_runs(); }
  [[nodiscard]] double progress(const PropertySamples& samples) const override {
    return rule_->progress(samples.tally);
  }

  void conclude(const PropertySamples& samples, PropertyResult& result) const override {
    result.method = rule_->name();
    if (result.complete) {
      result.conclusion = rule_->conclude(samples.tally);
    } else {
      result.conclusion.interval = confidence_sequence(samples.tally, alpha_);
      if (result.threshold) result.conclusion.verdict = Verdict::kUndecided;
    }
    warn_of_undefined(samples.touched_undefined, samples.tally.runs, result.warnings);
  }

 private:
  std::unique_ptr<StoppingRule> rule_;
  double alpha_;
};

}  // namespace

bool has_consistent_examples(const PropertySamples& samples, uint64_t witnesses, uint64_t counterexamples) {
  const auto is_first_of = [&](std::optional<uint64_t> run, uint64_t count) {
    return run ? count > 0 && *run <= samples.tally.runs - count : count == 0;
  };
  return is_first_of(samples.witness, witnesses) && is_first_of(samples.counterexample, counterexamples) &&
         (!samples.witness || samples.witness != samples.counterexample);
}

void warn_of_undefined(uint64_t touched, uint64_t runs, Warnings& warnings) {
  if (touched == 0) return;
  warnings.push_back(
      fmt::format("in {} of {} runs a comparison had an undefined side and counted as false", touched, runs));
}

std::unique_ptr<QueryEstimator> make_query_estimator(const logic::Property& property, const Accuracy& accuracy,
                                                     const logic::StateTiming& timing, Warnings& warnings) {
  if (property.measure) return make_measure_estimator(property, *property.measure, accuracy, timing);
  if (property.comparison) return make_comparison_estimator(*property.comparison, accuracy);
  return std::make_unique<ProbabilityEstimator>(property.threshold, accuracy, warnings);
}

}  // namespace crowdcheck::checker
