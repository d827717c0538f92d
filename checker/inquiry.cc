#include "checker/inquiry.h"

#include <fmt/core.h>

#include "checker/comparison.h"
#include "checker/measure.h"
#include "checker/methods.h"

namespace crowdcheck::checker {
namespace {

class ProbabilityInquiry final : public Inquiry {
 public:
  ProbabilityInquiry(std::optional<logic::Threshold> threshold, const Accuracy& accuracy, Warnings& warnings)
      : rule_(make_rule(threshold, accuracy, warnings)), alpha_(accuracy.alpha) {}

  void add(Evidence& evidence, const Outcome& outcome, size_t lane) const override {
    const bool success = has_lane(outcome.holds, lane);
    std::optional<uint64_t>& first_of_kind = success ? evidence.witness : evidence.counterexample;
    if (!first_of_kind) first_of_kind = evidence.tally.runs;
    if (success) ++evidence.tally.successes;
  }

  [[nodiscard]] bool is_possible(const Evidence& evidence) const override {
    const Tally tally = evidence.tally;
    return tally.successes <= tally.runs && evidence.other_successes == 0 && evidence.joint_successes == 0 &&
           evidence.values.empty() && has_examples_of(evidence, tally.successes, tally.failures());
  }

  [[nodiscard]] bool is_done(const Evidence& evidence) const override { return rule_->is_done(evidence.tally); }
  [[nodiscard]] uint64_t most_runs() const override { return rule_->most_runs(); }
  [[nodiscard]] double progress(const Evidence& evidence) const override { return rule_->progress(evidence.tally); }

  void conclude(const Evidence& evidence, Result& result) const override {
    result.method = rule_->name();
    if (result.complete) {
      result.conclusion = rule_->conclude(evidence.tally);
    } else {
      result.conclusion.interval = confidence_sequence(evidence.tally, alpha_);
      if (result.threshold) result.conclusion.verdict = Verdict::kUndecided;
    }
    warn_of_undefined(evidence.touched_undefined, evidence.tally.runs, result.warnings);
  }

 private:
  std::unique_ptr<StoppingRule> rule_;
  double alpha_;
};

}  // namespace

bool has_examples_of(const Evidence& evidence, uint64_t witnesses, uint64_t counterexamples) {
  const auto is_first_of = [&](std::optional<uint64_t> run, uint64_t count) {
    return run ? count > 0 && *run <= evidence.tally.runs - count : count == 0;
  };
  return is_first_of(evidence.witness, witnesses) && is_first_of(evidence.counterexample, counterexamples) &&
         (!evidence.witness || evidence.witness != evidence.counterexample);
}

void warn_of_undefined(uint64_t touched, uint64_t runs, Warnings& warnings) {
  if (touched == 0) return;
  warnings.push_back(
      fmt::format("in {} of {} runs a comparison had an undefined side and counted as false", touched, runs));
}

std::unique_ptr<Inquiry> make_inquiry(const logic::Property& property, const Accuracy& accuracy,
                                      const logic::Timing& timing, Warnings& warnings) {
  if (property.measure) return make_measure_inquiry(property, *property.measure, accuracy, timing);
  if (property.comparison) return make_comparison_inquiry(*property.comparison, accuracy);
  return std::make_unique<ProbabilityInquiry>(property.threshold, accuracy, warnings);
}

}  // namespace crowdcheck::checker
