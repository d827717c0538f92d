// The three stages of a block of runs, on one machine or many: it is split off from the runs that are still needed, it
// is simulated, and its outcomes are added to the accumulator.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>

#include "checker/demand.h"
#include "checker/ledger.h"
#include "checker/runner.h"

namespace crowdcheck::checker {

using MakeRunner = std::function<Runner()>;

// The measurements of a finished block from which the size of later blocks is chosen.
struct Pace {
  double batch_seconds = 0;
  PayingBlocks paying;
};

// Divides the runs that are needed into consecutive blocks.
class BlockCutter {
 public:
  // Aims at blocks that keep one of the `threads` busy for `block_seconds`.
  BlockCutter(uint64_t first_run, size_t threads, double block_seconds, const Demand& demand)
      : demand_(demand), threads_(threads), block_seconds_(block_seconds), next_run_(first_run) {}

  // Only one thread at a time may call this. The block has no batches once no more runs are needed.
  Block cut();

  // Any thread may call this.
  void note(const Pace& pace);

 private:
  const Demand& demand_;
  size_t threads_;
  double block_seconds_;
  uint64_t next_run_;
  // These three numbers of batches come from the block that finished last.
  std::atomic<size_t> fitting_ = 1;
  std::atomic<size_t> least_paying_ = 1;
  std::atomic<size_t> ample_ = 1;
};

// Simulates blocks and accumulates their outcomes, for one thread at a time. Its BatchRunner is made on first use, by
// the thread that uses it.
class BlockWorker {
 public:
  BlockWorker(const MakeRunner& make_runner, const Demand& demand) : make_runner_(make_runner), demand_(demand) {}

  // Returns nothing if the model threw Error, which leaves some of the block's runs undecided.
  std::optional<Pace> simulate(Block& block);

  // Adds the block's runs to the accumulator. Blocks must come in order. If the model threw in this block, its runs are
  // simulated again one by one, and the error is passed on only from a run that the accumulator needs.
  void enter(Block& block, bool faulted, Ledger& ledger);

 private:
  Runner& runner() { return runner_ ? *runner_ : runner_.emplace(make_runner_()); }

  const MakeRunner& make_runner_;
  const Demand& demand_;
  std::optional<Runner> runner_;
};

}  // namespace crowdcheck::checker
