#include "checker/statistics/comparison_estimator.h"

#include <algorithm>

#include "checker/statistics/paired_betting.h"

namespace crowdcheck::checker {
namespace {

PairCounts pair_counts_of(const PropertySamples& samples) {
  return {samples.tally.runs, samples.tally.successes - samples.joint_successes,
          samples.second_successes - samples.joint_successes};
}

class ComparisonEstimator final : public QueryEstimator {
 public:
  ComparisonEstimator(const logic::ProbabilityComparison& comparison, const Accuracy& accuracy)
      : test_(comparison.relation, accuracy), relation_(comparison.relation), in_baseline_(comparison.in_baseline) {}

  void add(PropertySamples& samples, const BatchOutcome& outcome, size_t lane) const override {
    const bool first = has_lane(outcome.holds, lane);
    const bool second = has_lane(outcome.second_holds, lane);
    if (first) ++samples.tally.successes;
    if (second) ++samples.second_successes;
    if (first && second) ++samples.joint_successes;
    std::optional<uint64_t>& first_of_kind = first ? samples.witness : samples.counterexample;
    if (first != second && !first_of_kind) first_of_kind = samples.tally.runs;
  }

  [[nodiscard]] bool is_consistent(const PropertySamples& samples) const override {
    const Tally tally = samples.tally;
    const PairCounts pairs = pair_counts_of(samples);
    return samples.joint_successes <= std::min(tally.successes, samples.second_successes) &&
           tally.successes <= tally.runs && pairs.only_second <= tally.failures() && samples.values.empty() &&
           has_consistent_examples(samples, pairs.only_first, pairs.only_second);
  }

  [[nodiscard]] bool is_done(const PropertySamples& samples) const override {
    return test_.is_done(pair_counts_of(samples));
  }
  [[nodiscard]] uint64_t max_runs() const override { return test_.max_runs(); }
  [[nodiscard]] double progress(const PropertySamples& samples) const override {
    return test_.progress(pair_counts_of(samples));
  }

  void conclude(const PropertySamples& samples, PropertyResult& result) const override {
    result.method = test_.name();
    result.conclusion = test_.conclude(pair_counts_of(samples));
    result.compared = {relation_, in_baseline_, samples.second_successes, samples.joint_successes};
    warn_of_undefined(samples.touched_undefined, samples.tally.runs, result.warnings);
  }

 private:
  PairedBettingTest test_;
  logic::Relation relation_;
  bool in_baseline_;
};

}  // namespace

std::unique_ptr<QueryEstimator> make_comparison_estimator(const logic::ProbabilityComparison& comparison,
                                                          const Accuracy& accuracy) {
  return std::make_unique<ComparisonEstimator>(comparison, accuracy);
}

}  // namespace crowdcheck::checker
