#include "checker/sampler.h"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <future>
#include <optional>
#include <utility>
#include <vector>

namespace crowdcheck::checker {
namespace {

// Long enough to hide the cost of handing a block out, and short enough to leave no thread idle at the end.
constexpr double kBlockSeconds = 500e-6;

// How far the other threads may get ahead of a slow block.
constexpr size_t kBlocksPerThread = 64;

struct Job {
  Block block;
  bool faulted = false;  // The model threw, which left some of the runs undecided.
};

class Pipeline {
 public:
  Pipeline(const std::function<Runner()>& make_runner, size_t threads, Demand& demand, Ledger& ledger)
      : make_runner_(make_runner), demand_(demand), ledger_(ledger), runners_(threads) {}

  // No batches once nothing more is wanted.
  Block hand_out() {
    const uint64_t end = demand_.end();
    Block block;
    if (handed_out_ >= end || demand_.halted()) return block;
    // A block is a small part of the runs so far, which is all that a sequential test can waste, and of those left.
    const uint64_t share = std::min(handed_out_, end - handed_out_) / (4 * kLanes * runners_.size());
    block.first_run = handed_out_;
    size_t most = batches_in_block_.load(std::memory_order_relaxed);
    if (share >= least_paying_.load(std::memory_order_relaxed)) {
      most = std::max(most, ample_.load(std::memory_order_relaxed));
    }
    block.batches = std::clamp<uint64_t>(share, 1, most);
    handed_out_ = block.end();
    return block;
  }

  Job simulate(Block block) {
    const Stopwatch stopwatch;
    try {
      own_runner().run(block, demand_);
    } catch (const Error&) {
      own_slot().reset();
      block.outcomes.resize(block.batches * demand_.properties());
      return {std::move(block), true};
    }
    const double fitting = kBlockSeconds * static_cast<double>(block.batches) / std::max(stopwatch.seconds(), 1e-9);
    batches_in_block_.store(std::clamp<size_t>(static_cast<size_t>(fitting), 1, kMostBatchesInBlock),
                            std::memory_order_relaxed);
    const PayingBlocks paying = own_runner().paying_blocks();
    least_paying_.store(paying.least, std::memory_order_relaxed);
    ample_.store(paying.ample, std::memory_order_relaxed);
    return {std::move(block), false};
  }

  void enter(Job& job) {
    Block& block = job.block;
    // After an abandoned run, the later ones have to go unused.
    if (block.first_run != ledger_.next_run()) return;
    for (uint64_t run = block.first_run; run < block.end(); ++run) {
      // The demand is exact by now, so a run that throws on its own is one that is needed.
      if (job.faulted && !ledger_.is_done()) own_runner().run_alone(block, run, demand_);
      if (!ledger_.take(block.outcomes_of(run, demand_.properties()), block.lane_of(run))) return;
    }
  }

 private:
  std::optional<Runner>& own_slot() {
    return runners_[static_cast<size_t>(tbb::this_task_arena::current_thread_index())];
  }

  // Made by the thread that uses it, and only if that thread gets any work.
  Runner& own_runner() {
    std::optional<Runner>& slot = own_slot();
    return slot ? *slot : slot.emplace(make_runner_());
  }

  const std::function<Runner()>& make_runner_;
  Demand& demand_;
  Ledger& ledger_;
  std::vector<std::optional<Runner>> runners_;
  uint64_t handed_out_ = 0;
  std::atomic<size_t> batches_in_block_ = 1;
  // The PayingBlocks of the worker that finished last.
  std::atomic<size_t> least_paying_ = 1;
  std::atomic<size_t> ample_ = 1;
};

// An exception that went through TBB would cancel the pipeline and leak the blocks that are in it. So the first one is
// kept here, the threads are told to give up, and the pipeline drains.
class FirstFailure {
 public:
  explicit FirstFailure(Demand& demand) : demand_(demand) {}

  template <typename Work>
  void unless_failed(Work work) {
    try {
      if (!failed_) work();
    } catch (...) {
      if (!failed_.exchange(true)) exception_ = std::current_exception();
      demand_.halt();
    }
  }

  void rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  Demand& demand_;
  std::atomic<bool> failed_ = false;
  std::exception_ptr exception_;
};

}  // namespace

int default_threads() { return std::min(tbb::info::default_concurrency(), kMostThreads); }

void sample(const std::function<Runner()>& make_runner, int threads, Demand& demand, Ledger& ledger, Watch& watch) {
  const auto thread_count = static_cast<size_t>(threads);
  Pipeline pipeline(make_runner, thread_count, demand, ledger);
  FirstFailure failure(demand);
  const auto hand_out = [&](tbb::flow_control& flow) {
    Block block = pipeline.hand_out();
    if (block.batches == 0) flow.stop();
    return block;
  };
  const auto simulate = [&](Block block) {
    std::optional<Job> job;
    failure.unless_failed([&] { job.emplace(pipeline.simulate(std::move(block))); });
    return job;
  };
  const auto enter = [&](std::optional<Job> job) {
    failure.unless_failed([&] { pipeline.enter(*job); });
    watch.note_progress(ledger.next_run(), ledger.progress());
  };

  // Left alone, TBB starts no more threads than there are cores.
  std::optional<tbb::global_control> more_threads;
  if (threads > default_threads()) more_threads.emplace(tbb::global_control::max_allowed_parallelism, thread_count);
  const auto run_pipeline = [&] {
    tbb::parallel_pipeline(kBlocksPerThread * thread_count,
                           tbb::make_filter<void, Block>(tbb::filter_mode::serial_in_order, hand_out) &
                               tbb::make_filter<Block, std::optional<Job>>(tbb::filter_mode::parallel, simulate) &
                               tbb::make_filter<std::optional<Job>, void>(tbb::filter_mode::serial_in_order, enter));
  };
  // The caller's thread does not take part. Its heap holds the model and the formulas, which every thread reads at
  // every step; a batch allocated among them would share cache lines with them and write to those at every step.
  std::async(threads > 1 ? std::launch::async : std::launch::deferred, [&] {
    tbb::task_arena(threads).execute(run_pipeline);
  }).get();
  failure.rethrow();
}

}  // namespace crowdcheck::checker
