#include "checker/blocks.h"

#include <algorithm>

#include "checker/watch.h"

namespace crowdcheck::checker {

Block BlockCutter::cut() {
  const uint64_t end = demand_.end();
  Block block;
  if (next_run_ >= end || demand_.halted()) return block;
  // A block is kept small beside the runs so far, because a sequential test may waste all of it. It is also kept small
  // beside the runs that are left, so that the threads finish together.
  const uint64_t share = std::min(next_run_, end - next_run_) / (4 * kLanes * threads_);
  size_t most = fitting_.load(std::memory_order_relaxed);
  if (share >= least_paying_.load(std::memory_order_relaxed)) {
    most = std::max(most, ample_.load(std::memory_order_relaxed));
  }
  block.first_run = next_run_;
  block.batches = std::clamp<uint64_t>(share, 1, most);
  next_run_ = block.end();
  return block;
}

void BlockCutter::note(const Pace& pace) {
  const double fitting = block_seconds_ / std::max(pace.batch_seconds, 1e-9);
  fitting_.store(std::clamp<size_t>(static_cast<size_t>(fitting), 1, kMostBatchesInBlock), std::memory_order_relaxed);
  least_paying_.store(pace.paying.least, std::memory_order_relaxed);
  ample_.store(pace.paying.ample, std::memory_order_relaxed);
}

std::optional<Pace> BlockWorker::simulate(Block& block) {
  const Stopwatch stopwatch;
  try {
    runner().run(block, demand_);
  } catch (const Error&) {
    runner_.reset();
    block.outcomes.resize(block.batches * demand_.properties());
    return std::nullopt;
  }
  return Pace{stopwatch.seconds() / static_cast<double>(block.batches), runner().paying_blocks()};
}

void BlockWorker::enter(Block& block, bool faulted, Ledger& ledger) {
  // Once a run has been abandoned, no later run may be used.
  if (block.first_run != ledger.next_run()) return;
  for (uint64_t run = block.first_run; run < block.end(); ++run) {
    // The demand is up to date here, so a run that throws when simulated alone is one that is needed.
    if (faulted && !ledger.is_done()) runner().run_alone(block, run, demand_);
    if (!ledger.take(block.outcomes_of(run, demand_.properties()), block.lane_of(run))) return;
  }
}

}  // namespace crowdcheck::checker
