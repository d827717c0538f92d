#include "checker/comparison.h"

#include <algorithm>

#include "checker/paired_test.h"

namespace crowdcheck::checker {
namespace {

Pairs pairs_of(const Evidence& evidence) {
  return {evidence.tally.runs, evidence.tally.successes - evidence.joint_successes,
          evidence.other_successes - evidence.joint_successes};
}

class ComparisonInquiry final : public Inquiry {
 public:
  ComparisonInquiry(const logic::Comparison& comparison, const Accuracy& accuracy)
      : test_(comparison.relation, accuracy), relation_(comparison.relation), in_baseline_(comparison.in_baseline) {}

  void add(Evidence& evidence, const Outcome& outcome, size_t lane) const override {
    const bool first = has_lane(outcome.holds, lane);
    const bool second = has_lane(outcome.other_holds, lane);
    if (first) ++evidence.tally.successes;
    if (second) ++evidence.other_successes;
    if (first && second) ++evidence.joint_successes;
    std::optional<uint64_t>& first_of_kind = first ? evidence.witness : evidence.counterexample;
    if (first != second && !first_of_kind) first_of_kind = evidence.tally.runs;
  }

  [[nodiscard]] bool is_possible(const Evidence& evidence) const override {
    const Tally tally = evidence.tally;
    const Pairs pairs = pairs_of(evidence);
    return evidence.joint_successes <= std::min(tally.successes, evidence.other_successes) &&
           tally.successes <= tally.runs && pairs.second_alone <= tally.failures() && evidence.values.empty() &&
           has_examples_of(evidence, pairs.first_alone, pairs.second_alone);
  }

  [[nodiscard]] bool is_done(const Evidence& evidence) const override { return test_.is_done(pairs_of(evidence)); }
  [[nodiscard]] uint64_t most_runs() const override { return test_.most_runs(); }
  [[nodiscard]] double progress(const Evidence& evidence) const override { return test_.progress(pairs_of(evidence)); }

  void conclude(const Evidence& evidence, Result& result) const override {
    result.method = test_.name();
    result.conclusion = test_.conclude(pairs_of(evidence));
    result.compared = {relation_, in_baseline_, evidence.other_successes, evidence.joint_successes};
    warn_of_undefined(evidence.touched_undefined, evidence.tally.runs, result.warnings);
  }

 private:
  PairedTest test_;
  logic::Relation relation_;
  bool in_baseline_;
};

}  // namespace

std::unique_ptr<Inquiry> make_comparison_inquiry(const logic::Comparison& comparison, const Accuracy& accuracy) {
  return std::make_unique<ComparisonInquiry>(comparison, accuracy);
}

}  // namespace crowdcheck::checker
