// The three stages of a block of runs, on one machine or many: it is split off from the runs that are still needed, it
// is simulated, and its outcomes are added to the accumulator.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>

#include "checker/scheduling/batch_runner.h"
#include "checker/scheduling/ordered_accumulator.h"
#include "checker/scheduling/run_demand.h"

namespace crowdcheck::checker {

using BatchRunnerFactory = std::function<BatchRunner()>;

// The measurements of a finished block from which the size of later blocks is chosen.
struct BlockTiming {
  double batch_seconds = 0;
  CompactionBlockSizes compaction_sizes;
};

// Divides the runs that are needed into consecutive blocks.
class BlockPartitioner {
 public:
  // Aims at blocks that keep one of the `threads` busy for `block_seconds`.
  BlockPartitioner(uint64_t first_run, size_t threads, double block_seconds, const RunDemand& demand)
      : demand_(demand), threads_(threads), block_seconds_(block_seconds), next_run_(first_run) {}

  // Only one thread at a time may call this. The block has no batches once no more runs are needed.
  RunBlock next_block();

  // Any thread may call this.
  void record_timing(const BlockTiming& timing);

 private:
  const RunDemand& demand_;
  size_t threads_;
  double block_seconds_;
  uint64_t next_run_;
  // These three numbers of batches come from the block that finished last.
  std::atomic<size_t> batches_in_target_time_ = 1;
  std::atomic<size_t> min_compaction_batches_ = 1;
  std::atomic<size_t> max_compaction_batches_ = 1;
};

// Simulates blocks and accumulates their outcomes, for one thread at a time. Its BatchRunner is made on first use, by
// the thread that uses it.
class BlockWorker {
 public:
  BlockWorker(const BatchRunnerFactory& make_runner, const RunDemand& demand)
      : make_runner_(make_runner), demand_(demand) {}

  // Returns nothing if the model threw Error, which leaves some of the block's runs undecided.
  std::optional<BlockTiming> simulate(RunBlock& block);

  // Adds the block's runs to the accumulator. Blocks must come in order. If the model threw in this block, its runs are
  // simulated again one by one, and the error is passed on only from a run that the accumulator needs.
  void accumulate(RunBlock& block, bool model_threw, OrderedAccumulator& accumulator);

 private:
  BatchRunner& runner() { return runner_ ? *runner_ : runner_.emplace(make_runner_()); }

  const BatchRunnerFactory& make_runner_;
  const RunDemand& demand_;
  std::optional<BatchRunner> runner_;
};

}  // namespace crowdcheck::checker
