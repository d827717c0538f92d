// The state of one check in one process, and the tasks that its work is divided into.
#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "checker/blocks.h"
#include "checker/repeater.h"

namespace crowdcheck::checker {

struct Work {
  // The arguments must outlive it. Throws Error for a property that cannot be checked with this accuracy.
  Work(const Model& model, const Model* baseline, std::span<const logic::Property> properties, const Options& options);

  void resume(const Snapshot& snapshot);

  [[nodiscard]] bool is_done() const { return ledger.is_done() && repeater.is_done(); }

  // Any thread may call this.
  [[nodiscard]] Snapshot snapshot();

  // Fills in only the results and the agent-steps.
  [[nodiscard]] Summary summary() const;

  std::vector<Judge> judges;
  MakeRunner make_runner;
  Demand demand;
  Ledger ledger;
  Repeater repeater;
  std::mutex books;  // Held while the accumulator or the splitting driver changes.
};

// A piece of work for one thread: either a block of runs, or one repetition of splitting.
struct Task {
  uint64_t first = 0;  // The first run, or the number of the repetition.
  uint64_t batches = 0;
  uint64_t property = 0;  // The property's index, for a repetition.

  [[nodiscard]] bool is_block() const { return batches > 0; }
};

// The result of a task. A repetition that was halted has neither a result nor an error.
struct Product {
  Task task;
  std::vector<Outcome> outcomes;
  std::optional<Pace> pace;  // Absent if the model threw in the block.
  std::optional<Repetition> repetition;
  std::optional<std::string> error;  // The message of an Error that the model threw in a repetition.
};

}  // namespace crowdcheck::checker
