// Adds runs to each property's samples, strictly in the order of their numbers, until its stopping rule is satisfied.
// Taking runs as they finish would bias the result toward short runs, which are those on which an F holds or a G fails.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "checker/demand.h"
#include "checker/evidence.h"
#include "checker/inquiry.h"
#include "checker/runner.h"
#include "checker/summary.h"
#include "logic/property.h"

namespace crowdcheck::checker {

// Only one thread at a time may use it.
class Ledger {
 public:
  // Keeps `demand` up to date with the runs that the rules still need. A property that uses_splitting() needs none; it
  // has empty samples, and a result with little but its name. `timing` is that of the model. Throws Error as
  // make_query_estimator() does.
  Ledger(std::span<const logic::Property> properties, const Accuracy& accuracy, Demand& demand,
         const logic::Timing& timing);

  // Adds the next run from its lane of `outcomes`, which has one entry for each property. Returns false, and adds
  // nothing, if no more runs are needed or this one was abandoned. Throws Error, and adds nothing, for a value that its
  // measure cannot use.
  bool take(std::span<const Outcome> outcomes, size_t lane);

  [[nodiscard]] uint64_t next_run() const { return next_run_; }
  [[nodiscard]] uint64_t agent_steps() const { return agent_steps_; }
  [[nodiscard]] bool is_done() const { return open_.empty(); }

  // Returns the progress, from 0 to 1, of the rule that has furthest to go.
  [[nodiscard]] double progress() const;

  // Returns the results of the runs so far, which may be incomplete.
  [[nodiscard]] std::vector<Result> results() const;

  [[nodiscard]] Snapshot snapshot() const;

  // Continues from the snapshot of an accumulator with the same properties and accuracy. Call it before any run is
  // added. The next run need not be the first of a batch. Repetitions of splitting are ignored. Throws Error, and
  // changes nothing, if no such accumulator could have made the snapshot.
  void resume(const Snapshot& snapshot);

 private:
  struct Account {
    std::unique_ptr<const Inquiry> inquiry;  // Null if the property uses splitting.
    Evidence evidence;
    Result heading;  // The parts of the result that do not come from the samples.
  };

  void close_finished_accounts();

  std::vector<Account> accounts_;
  std::vector<size_t> open_;  // The indices of the properties that need more runs.
  Demand& demand_;
  uint64_t next_run_ = 0;
  uint64_t agent_steps_ = 0;
};

}  // namespace crowdcheck::checker
