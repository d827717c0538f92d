// One thread's means of turning run numbers into outcomes: a batch, and a judge for each property.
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

// Consecutive runs, and what is known of them. Run first_run + k is in lane k % kLanes of batch k / kLanes.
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

// Since some fixed moment.
double steady_seconds();

// If the model throws, the runner is of no further use, but what it has entered in the block stands.
class Runner {
 public:
  // The models are those that the judges were made for; a null `baseline` stands for `model`. `clock` only decides
  // which runs share a batch.
  Runner(const Model& model, const Model* baseline, std::vector<Judge> judges, uint64_t seed,
         double (*clock)() = steady_seconds);

  // Simulates each run of a new block for as long as a property that wants it is undecided, and fills in the outcomes.
  void run(Block& block, const Demand& demand);

  // The same for one run that run() has left undecided, in a batch of its own.
  void run_alone(Block& block, uint64_t run, const Demand& demand);

  [[nodiscard]] PayingBlocks paying_blocks() const { return compaction_.paying_blocks(); }

 private:
  // `runs` ascend. Returns the lanes that are still undecided after state `cut_off`.
  LaneMask simulate(Block& block, const RunNumbers& runs, LaneMask lanes, const Demand& demand, int64_t cut_off);

  // Simulates the first of the stragglers to their end, as many as fill a batch.
  void finish_stragglers(Block& block, const Demand& demand);

  // Sets open_, and returns the last state that those properties can need.
  int64_t open_lanes(Block& block, const RunNumbers& runs, LaneMask lanes, const Demand& demand);
  [[nodiscard]] LaneMask live_lanes() const;

  // Decides the second formula of every open comparison with the baseline, unless `demand` is halted first.
  void simulate_baseline(Block& block, const RunNumbers& runs, const Demand& demand);

  // Shows the baseline's state to those formulas, and returns the lanes that they still need.
  LaneMask observe_baseline(Block& block, const RunNumbers& runs, const Demand& demand, bool starting);

  // Shows the batch's state to the judges.
  void observe(Block& block, const RunNumbers& runs, const Demand& demand, bool starting);

  // Notes the lanes that a property's judge has just decided.
  void record(size_t property, Block& block, const RunNumbers& runs);

  std::unique_ptr<Batch> batch_;
  std::unique_ptr<Batch> baseline_batch_;  // Null if no judge needs it.
  std::vector<Judge> judges_;
  std::vector<LaneMask> open_;  // For each property: wanted and not yet decided.
  std::vector<LaneMask> open_in_baseline_;
  uint64_t seed_;
  double (*clock_)();
  Compaction compaction_;
  std::vector<uint64_t> stragglers_;  // The runs that were cut off, ascending.
};

}  // namespace crowdcheck::checker
