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

// A block is long enough to hide the cost of assigning it, and short enough to leave no thread idle at the end.
constexpr double kBlockSeconds = 500e-6;

// This limits how far the other threads can get ahead of a slow block.
constexpr size_t kBlocksPerThread = 64;

struct Job {
  Block block;
  std::optional<Pace> pace;  // Absent if the model threw.
};

// An exception that went through TBB would cancel the pipeline and leak the blocks that are in it. So the first one is
// stored here, the demand is halted, and the pipeline drains.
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

void sample(const MakeRunner& make_runner, int threads, Demand& demand, Ledger& ledger, Watch& watch,
            std::mutex* books) {
  const auto thread_count = static_cast<size_t>(threads);
  BlockCutter cutter(ledger.next_run(), thread_count, kBlockSeconds, demand);
  std::vector<BlockWorker> workers;
  workers.reserve(thread_count);
  while (workers.size() < thread_count) workers.emplace_back(make_runner, demand);
  const auto own_worker = [&]() -> BlockWorker& {
    return workers[static_cast<size_t>(tbb::this_task_arena::current_thread_index())];
  };
  FirstFailure failure(demand);
  const auto hand_out = [&](tbb::flow_control& flow) {
    Block block = cutter.cut();
    if (block.batches == 0) flow.stop();
    return block;
  };
  const auto simulate = [&](Block block) {
    Job job = {std::move(block), std::nullopt};
    failure.unless_failed([&] { job.pace = own_worker().simulate(job.block); });
    if (job.pace) cutter.note(*job.pace);
    return job;
  };
  const auto enter = [&](Job job) {
    const auto lock = books != nullptr ? std::unique_lock(*books) : std::unique_lock<std::mutex>();
    failure.unless_failed([&] { own_worker().enter(job.block, !job.pace, ledger); });
    watch.note_progress(ledger.next_run(), ledger.progress());
  };

  // By default, TBB starts no more threads than there are cores.
  std::optional<tbb::global_control> more_threads;
  if (threads > default_threads()) more_threads.emplace(tbb::global_control::max_allowed_parallelism, thread_count);
  const auto run_pipeline = [&] {
    tbb::parallel_pipeline(kBlocksPerThread * thread_count,
                           tbb::make_filter<void, Block>(tbb::filter_mode::serial_in_order, hand_out) &
                               tbb::make_filter<Block, Job>(tbb::filter_mode::parallel, simulate) &
                               tbb::make_filter<Job, void>(tbb::filter_mode::serial_in_order, enter));
  };
  // The caller's thread does not take part. Its heap holds the model and the formulas, which every thread reads at
  // every step; a batch allocated among them would share cache lines with them and write to those at every step.
  std::async(threads > 1 ? std::launch::async : std::launch::deferred, [&] {
    tbb::task_arena(threads).execute(run_pipeline);
  }).get();
  failure.rethrow();
}

}  // namespace crowdcheck::checker
