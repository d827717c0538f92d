// Feeds runs to the properties' stopping rules, strictly in the order of their numbers. Taking them as they finish
// would favour short runs, which are the ones that an F holds on or a G fails on.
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

// For one thread at a time.
class Ledger {
 public:
  // Keeps `demand` up to date with what the rules still want. A property that is_split() wants nothing, and has empty
  // evidence and a result with little but its name. `timing` is the model's. Throws Error as make_inquiry() does.
  Ledger(std::span<const logic::Property> properties, const Accuracy& accuracy, Demand& demand,
         const logic::Timing& timing);

  // Takes the next run from its lane of `outcomes`, which has one entry for each property. Returns false, and takes
  // nothing, if no run is wanted any more or this one was abandoned. Throws Error for a value that its measure
  // cannot take, and then too has taken nothing.
  bool take(std::span<const Outcome> outcomes, size_t lane);

  [[nodiscard]] uint64_t next_run() const { return next_run_; }
  [[nodiscard]] uint64_t agent_steps() const { return agent_steps_; }
  [[nodiscard]] bool is_done() const { return open_.empty(); }

  // Of the rule that has furthest to go.
  [[nodiscard]] double progress() const;

  // What is known by now.
  [[nodiscard]] std::vector<Result> results() const;

  [[nodiscard]] Snapshot snapshot() const;

  // Before any run has been taken: goes on from the snapshot of a ledger with the same properties and accuracy. The
  // next run need not be the first of a batch. Repetitions are ignored. Throws Error, and changes nothing, if no such
  // ledger could have made the snapshot.
  void resume(const Snapshot& snapshot);

 private:
  struct Account {
    std::unique_ptr<const Inquiry> inquiry;  // Null if the property is split.
    Evidence evidence;
    Result heading;  // The parts that no run changes.
  };

  void close_finished_accounts();

  std::vector<Account> accounts_;
  std::vector<size_t> open_;  // Those whose rule wants more.
  Demand& demand_;
  uint64_t next_run_ = 0;
  uint64_t agent_steps_ = 0;
};

}  // namespace crowdcheck::checker
