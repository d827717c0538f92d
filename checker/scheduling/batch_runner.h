// Simulates blocks of runs on one thread, with one batch of the model and an evaluator for each property.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "checker/model.h"
#include "checker/scheduling/compaction_planner.h"
#include "checker/scheduling/property_evaluator.h"
#include "checker/scheduling/run_demand.h"

namespace crowdcheck::checker {

// A range of consecutive runs and their outcomes. Run first_run + k is in lane k % kLanes of batch k / kLanes.
struct RunBlock {
  uint64_t first_run = 0;
  size_t batches = 0;
  std::vector<BatchOutcome> outcomes;  // [batch][property]

  [[nodiscard]] uint64_t end() const { return first_run + batches * kLanes; }
  [[nodiscard]] size_t lane_of(uint64_t run) const { return (run - first_run) % kLanes; }
  [[nodiscard]] std::span<BatchOutcome> outcomes_of(uint64_t run, size_t properties) {
    return std::span(outcomes).subspan((run - first_run) / kLanes * properties, properties);
  }
};

// Returns the seconds since some fixed moment, by a monotonic clock.
double steady_seconds();

// If the model throws, the runner cannot be used again, but the outcomes that it has written to the block stay valid.
class BatchRunner {
 public:
  // The models must be those that the evaluators were made for. A null `baseline` stands for `model`. `clock` affects
  // only which runs share a batch.
  BatchRunner(const Model& model, const Model* baseline, std::vector<PropertyEvaluator> evaluators, uint64_t seed,
              double (*clock)() = steady_seconds);

  // Simulates each run of a new block for as long as a property that needs it is undecided, and fills in the outcomes.
  void run(RunBlock& block, const RunDemand& demand);

  // Does the same for one run that run() has left undecided, in a batch of its own.
  void run_alone(RunBlock& block, uint64_t run, const RunDemand& demand);

  [[nodiscard]] CompactionBlockSizes compaction_block_sizes() const { return compaction_.compaction_block_sizes(); }

 private:
  // `runs` must ascend. Returns the lanes that are still undecided after state `cut_off`.
  LaneMask simulate(RunBlock& block, const RunNumbers& runs, LaneMask lanes, const RunDemand& demand, int64_t cut_off);

  // Simulates the first of the stragglers to their end, as many as fill a batch.
  void finish_stragglers(RunBlock& block, const RunDemand& demand);

  // Sets pending_lanes_, and returns the last state that the pending properties can need.
  int64_t select_pending_lanes(RunBlock& block, const RunNumbers& runs, LaneMask lanes, const RunDemand& demand);
  [[nodiscard]] LaneMask live_lanes() const;

  // Decides the second formula of every pending comparison with the baseline, unless `demand` is halted first.
  void simulate_baseline(RunBlock& block, const RunNumbers& runs, const RunDemand& demand);

  // Passes the baseline's state to the monitors of those formulas, and returns the lanes that they still need.
  LaneMask observe_baseline(RunBlock& block, const RunNumbers& runs, const RunDemand& demand, bool starting);

  // Passes the batch's state to the evaluators.
  void observe(RunBlock& block, const RunNumbers& runs, const RunDemand& demand, bool starting);

  // Writes the outcomes of the lanes that a property's evaluator has just decided to the block.
  void record(size_t property, RunBlock& block, const RunNumbers& runs);

  std::unique_ptr<Batch> batch_;
  std::unique_ptr<Batch> baseline_batch_;  // Null if no evaluator needs it.
  std::vector<PropertyEvaluator> evaluators_;
  std::vector<LaneMask> pending_lanes_;  // For each property, the lanes that are needed and not yet decided.
  std::vector<LaneMask> pending_baseline_lanes_;
  uint64_t seed_;
  double (*clock_)();
  CompactionPlanner compaction_;
  std::vector<uint64_t> stragglers_;  // The runs that were cut off, in ascending order.
};

}  // namespace crowdcheck::checker
