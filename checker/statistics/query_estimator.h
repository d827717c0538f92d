// The interface that each kind of query implements: probability, comparison and measure. An estimator decides what to
// keep of each run, when there are enough runs, and what they show.
#pragma once

#include <cstdint>
#include <memory>

#include "checker/scheduling/property_evaluator.h"
#include "checker/snapshot.h"
#include "checker/summary.h"

namespace crowdcheck::checker {

// An estimator is immutable. All that it learns from the runs is in the PropertySamples.
class QueryEstimator {
 public:
  virtual ~QueryEstimator() = default;

  // Throws Error if the next run, which is in this lane of the outcome, cannot be used.
  virtual void validate_run(const PropertySamples& /*samples*/, const BatchOutcome& /*outcome*/,
                            size_t /*lane*/) const {}

  // Adds that run to the samples. OrderedAccumulator then updates `tally.runs` and `touched_undefined` itself.
  virtual void add(PropertySamples& samples, const BatchOutcome& outcome, size_t lane) const = 0;

  // Returns whether calls of add() could have produced these samples. It is used to check a checkpoint.
  [[nodiscard]] virtual bool is_consistent(const PropertySamples& samples) const = 0;

  // These three mean the same as in StoppingRule.
  [[nodiscard]] virtual bool is_done(const PropertySamples& samples) const = 0;
  [[nodiscard]] virtual uint64_t max_runs() const = 0;
  [[nodiscard]] virtual double progress(const PropertySamples& samples) const = 0;

  // Fills in the method, the conclusion and whatever is special to the kind of query. `result.complete` has been set.
  virtual void conclude(const PropertySamples& samples, PropertyResult& result) const = 0;
};

// Returns whether the numbers of the first witness and the first counterexample are possible, given how many runs there
// are of each kind.
[[nodiscard]] bool has_consistent_examples(const PropertySamples& samples, uint64_t witnesses,
                                           uint64_t counterexamples);

// Adds a warning if `touched`, the number of runs in which a comparison had an undefined side, is not 0.
void warn_of_undefined(uint64_t touched, uint64_t runs, Warnings& warnings);

// `timing` is that of the model. Throws Error if the query would take too many runs.
std::unique_ptr<QueryEstimator> make_query_estimator(const logic::Property& property, const Accuracy& accuracy,
                                                     const logic::StateTiming& timing, Warnings& warnings);

}  // namespace crowdcheck::checker
