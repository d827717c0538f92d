// One check, as one process holds it.
#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "checker/blocks.h"
#include "checker/repeater.h"

namespace crowdcheck::checker {

struct Work {
  // The arguments outlive it. Throws Error for a property that cannot be checked with this accuracy.
  Work(const Model& model, const Model* baseline, std::span<const logic::Property> properties, const Options& options);

  void resume(const Snapshot& snapshot);

  [[nodiscard]] bool is_done() const { return ledger.is_done() && repeater.is_done(); }

  // From any thread.
  [[nodiscard]] Snapshot snapshot();

  // The results and the agent-steps.
  [[nodiscard]] Summary summary() const;

  std::vector<Judge> judges;
  MakeRunner make_runner;
  Demand demand;
  Ledger ledger;
  Repeater repeater;
  std::mutex books;  // Held while the ledger or the repeater takes something.
};

// A piece of the work for one thread: a block, or else one repetition of splitting.
struct Task {
  uint64_t first = 0;  // The first run, or the number of the repetition.
  uint64_t batches = 0;
  uint64_t property = 0;  // Of a repetition.

  [[nodiscard]] bool is_block() const { return batches > 0; }
};

// What came of a task. A repetition that was halted has neither a result nor an error.
struct Product {
  Task task;
  std::vector<Outcome> outcomes;
  std::optional<Pace> pace;  // Absent if the block is faulted.
  std::optional<Repetition> repetition;
  std::optional<std::string> error;  // That the model threw in a repetition.
};

}  // namespace crowdcheck::checker
