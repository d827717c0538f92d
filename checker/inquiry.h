// What one kind of query keeps of each run, when it has had enough, and what it then concludes.
#pragma once

#include <cstdint>
#include <memory>

#include "checker/evidence.h"
#include "checker/judge.h"
#include "checker/summary.h"

namespace crowdcheck::checker {

// Immutable: all that the runs have shown is in the Evidence.
class Inquiry {
 public:
  virtual ~Inquiry() = default;

  // Throws Error if the run that comes after `evidence` cannot be used.
  virtual void vet(const Evidence& /*evidence*/, const Outcome& /*outcome*/, size_t /*lane*/) const {}

  // Adds that run to all but `tally.runs` and `touched_undefined`, which the ledger then counts.
  virtual void add(Evidence& evidence, const Outcome& outcome, size_t lane) const = 0;

  // Whether add() could have led to this.
  [[nodiscard]] virtual bool is_possible(const Evidence& evidence) const = 0;

  // As in StoppingRule.
  [[nodiscard]] virtual bool is_done(const Evidence& evidence) const = 0;
  [[nodiscard]] virtual uint64_t most_runs() const = 0;
  [[nodiscard]] virtual double progress(const Evidence& evidence) const = 0;

  // Fills in the method, the conclusion and whatever is special to the kind of query. `result.complete` has been set.
  virtual void conclude(const Evidence& evidence, Result& result) const = 0;
};

// Whether the evidence has a fitting witness and counterexample, given how many runs there are of each kind.
[[nodiscard]] bool has_examples_of(const Evidence& evidence, uint64_t witnesses, uint64_t counterexamples);

// If any of the runs touched an undefined comparison.
void warn_of_undefined(uint64_t touched, uint64_t runs, Warnings& warnings);

// `timing` is the model's. Throws Error if it would take too many runs.
std::unique_ptr<Inquiry> make_inquiry(const logic::Property& property, const Accuracy& accuracy,
                                      const logic::Timing& timing, Warnings& warnings);

}  // namespace crowdcheck::checker
