// The three things that happen to a block of runs, on one machine or many: it is cut, simulated and entered.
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

// What a block has shown about the size that the next ones should have.
struct Pace {
  double batch_seconds = 0;
  PayingBlocks paying;
};

class BlockCutter {
 public:
  // Aims at blocks that keep one of `threads` busy for `block_seconds`.
  BlockCutter(uint64_t first_run, size_t threads, double block_seconds, const Demand& demand)
      : demand_(demand), threads_(threads), block_seconds_(block_seconds), next_run_(first_run) {}

  // For one thread at a time. No batches once nothing more is wanted.
  Block cut();

  // From any thread.
  void note(const Pace& pace);

 private:
  const Demand& demand_;
  size_t threads_;
  double block_seconds_;
  uint64_t next_run_;
  // All three are of the block that finished last.
  std::atomic<size_t> fitting_ = 1;
  std::atomic<size_t> least_paying_ = 1;
  std::atomic<size_t> ample_ = 1;
};

// For one thread at a time. Its runner is made by the thread that first needs it, and only if one does.
class BlockWorker {
 public:
  BlockWorker(const MakeRunner& make_runner, const Demand& demand) : make_runner_(make_runner), demand_(demand) {}

  // Absent if the model threw Error, which leaves some of the runs undecided: the block is then faulted.
  std::optional<Pace> simulate(Block& block);

  // Takes blocks in order. Throws what the model throws in a run that the ledger needs.
  void enter(Block& block, bool faulted, Ledger& ledger);

 private:
  Runner& runner() { return runner_ ? *runner_ : runner_.emplace(make_runner_()); }

  const MakeRunner& make_runner_;
  const Demand& demand_;
  std::optional<Runner> runner_;
};

}  // namespace crowdcheck::checker
