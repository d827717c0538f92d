// Simulates blocks of runs on one thread, with one batch of the model and an evaluator for each property.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "checker/compaction.h"
#include "checker/demand.h"
#include "checker/judge.h"
#include "checker/model.h"

namespace crowdcheck::checker {

// A range of consecutive runs and their outcomes. Run first_run + k is in lane k % kLanes of batch k / kLanes.
struct Block {
  uint64_t first_run = 0;
  size_t batches = 0;
  std::vector<Outcome> outcomes;  // [batch][property]

  [[nodiscard]] uint64_t end() const { return first_run + batches * kLanes; }
  [[nodiscard]] size_t lane_of(uint64_t run) const { return (run - first_run) % kLanes; }
  [[nodiscard]] std::span<Outcome> outcomes_of(uint64_t run, size_t properties) {
    return std::span(outcomes).subspan((run - first_run) / kLanes * properties, properties);
  }
};

// Returns the seconds since some fixed moment, by a monotonic clock.
double steady_seconds();

// If the model throws, the runner cannot be used again, but the outcomes that it has written to the block stay valid.
class Runner {
 public:
  // The models must be those that the evaluators were made for. A null `baseline` stands for `model`. `clock` affects
  // only which runs share a batch.
  Runner(const Model& model, const Model* baseline, std::vector<Judge> judges, uint64_t seed,
         double (*clock)() = steady_seconds);

  // Simulates each run of a new block for as long as a property that needs it is undecided, and fills in the outcomes.
  void run(Block& block, const Demand& demand);

  // Does the same for one run that run() has left undecided, in a batch of its own.
  void run_alone(Block& block, uint64_t run, const Demand& demand);

  [[nodiscard]] PayingBlocks paying_blocks() const { return compaction_.paying_blocks(); }

 private:
  // `runs` must ascend. Returns the lanes that are still undecided after state `cut_off`.
  LaneMask simulate(Block& block, const RunNumbers& runs, LaneMask lanes, const Demand& demand, int64_t cut_off);

  // Simulates the first of the stragglers to their end, as many as fill a batch.
  void finish_stragglers(Block& block, const Demand& demand);

  // Sets pending_lanes_, and returns the last state that the pending properties can need.
  int64_t open_lanes(Block& block, const RunNumbers& runs, LaneMask lanes, const Demand& demand);
  [[nodiscard]] LaneMask live_lanes() const;

  // Decides the second formula of every pending comparison with the baseline, unless `demand` is halted first.
  void simulate_baseline(Block& block, const RunNumbers& runs, const Demand& demand);

  // Passes the baseline's state to the monitors of those formulas, and returns the lanes that they still need.
  LaneMask observe_baseline(Block& block, const RunNumbers& runs, const Demand& demand, bool starting);

  // Passes the batch's state to the evaluators.
  void observe(Block& block, const RunNumbers& runs, const Demand& demand, bool starting);

  // Writes the outcomes of the lanes that a property's evaluator has just decided to the block.
  void record(size_t property, Block& block, const RunNumbers& runs);

  std::unique_ptr<Batch> batch_;
  std::unique_ptr<Batch> baseline_batch_;  // Null if no evaluator needs it.
  std::vector<Judge> judges_;
  std::vector<LaneMask> open_;  // For each property, the lanes that are needed and not yet decided.
  std::vector<LaneMask> open_in_baseline_;
  uint64_t seed_;
  double (*clock_)();
  Compaction compaction_;
  std::vector<uint64_t> stragglers_;  // The runs that were cut off, in ascending order.
};

}  // namespace crowdcheck::checker
