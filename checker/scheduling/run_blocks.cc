#include "checker/scheduling/run_blocks.h"

#include <algorithm>

#include "checker/scheduling/progress_timer.h"

namespace crowdcheck::checker {

RunBlock BlockPartitioner::next_block() {
  const uint64_t end = demand_.end();
  RunBlock block;
  if (next_run_ >= end || demand_.halted()) return block;
  // A block is kept small beside the runs so far, because a sequential test may waste all of it. It is also kept small
  // beside the runs that are left, so that the threads finish together.
  const uint64_t share = std::min(next_run_, end - next_run_) / (4 * kLanes * threads_);
  size_t most = batches_in_target_time_.load(std::memory_order_relaxed);
  if (share >= min_compaction_batches_.load(std::memory_order_relaxed)) {
    most = std::max(most, max_compaction_batches_.load(std::memory_order_relaxed));
  }
  block.first_run = next_run_;
  block.batches = std::clamp<uint64_t>(share, 1, most);
  next_run_ = block.end();
  return block;
}

void BlockPartitioner::record_timing(const BlockTiming& timing) {
  const double fitting = block_seconds_ / std::max(timing.batch_seconds, 1e-9);
  batches_in_target_time_.store(std::clamp<size_t>(static_cast<size_t>(fitting), 1, kMaxBatchesPerBlock),
                                std::memory_order_relaxed);
  min_compaction_batches_.store(timing.compaction_sizes.min_batches, std::memory_order_relaxed);
  max_compaction_batches_.store(timing.compaction_sizes.max_batches, std::memory_order_relaxed);
}

std::optional<BlockTiming> BlockWorker::simulate(RunBlock& block) {
  const Stopwatch stopwatch;
  try {
    runner().run(block, demand_);
  } catch (const Error&) {
    runner_.reset();
    block.outcomes.resize(block.batches * demand_.property_count());
    return std::nullopt;
  }
  return BlockTiming{stopwatch.seconds() / static_cast<double>(block.batches), runner().compaction_block_sizes()};
}

void BlockWorker::accumulate(RunBlock& block, bool model_threw, OrderedAccumulator& accumulator) {
  // Once a run has been abandoned, no later run may be used.
  if (block.first_run != accumulator.next_run()) return;
  for (uint64_t run = block.first_run; run < block.end(); ++run) {
    // The demand is up to date here, so a run that throws when simulated alone is one that is needed.
    if (model_threw && !accumulator.is_done()) runner().run_alone(block, run, demand_);
    if (!accumulator.add_run(block.outcomes_of(run, demand_.property_count()), block.lane_of(run))) return;
  }
}

}  // namespace crowdcheck::checker
