// The state of one check in one process, and the tasks that its work is divided into.
#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "checker/scheduling/run_blocks.h"
#include "checker/splitting/splitting_driver.h"

namespace crowdcheck::checker {

struct CheckState {
  // The arguments must outlive it. Throws Error for a property that cannot be checked with this accuracy.
  CheckState(const Model& model, const Model* baseline, std::span<const logic::Property> properties,
             const Options& options);

  void resume(const CheckSnapshot& snapshot);

  [[nodiscard]] bool is_done() const { return accumulator.is_done() && splitting_driver.is_done(); }

  // Any thread may call this.
  [[nodiscard]] CheckSnapshot snapshot();

  // Fills in only the results and the agent-steps.
  [[nodiscard]] Summary summary() const;

  std::vector<PropertyEvaluator> evaluators;
  BatchRunnerFactory make_runner;
  RunDemand demand;
  OrderedAccumulator accumulator;
  SplittingDriver splitting_driver;
  std::mutex results_mutex;  // Held while the accumulator or the splitting driver changes.
};

// A piece of work for one thread: either a block of runs, or one repetition of splitting.
struct Task {
  uint64_t first = 0;  // The first run, or the number of the repetition.
  uint64_t batches = 0;
  uint64_t property = 0;  // The property's index, for a repetition.

  [[nodiscard]] bool is_block() const { return batches > 0; }
};

// The result of a task. A repetition that was halted has neither a result nor an error.
struct TaskResult {
  Task task;
  std::vector<BatchOutcome> outcomes;
  std::optional<BlockTiming> timing;  // Absent if the model threw in the block.
  std::optional<SplittingRepetition> repetition;
  std::optional<std::string> error;  // The message of an Error that the model threw in a repetition.
};

}  // namespace crowdcheck::checker
