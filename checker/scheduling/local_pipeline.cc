#include "checker/scheduling/local_pipeline.h"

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
constexpr double kTargetBlockSeconds = 500e-6;

// This limits how far the other threads can get ahead of a slow block.
constexpr size_t kMaxBlocksPerThread = 64;

struct SimulatedBlock {
  RunBlock block;
  std::optional<BlockTiming> timing;  // Absent if the model threw.
};

// An exception that went through TBB would cancel the pipeline and leak the blocks that are in it. So the first one is
// stored here, the demand is halted, and the pipeline drains.
class FirstException {
 public:
  explicit FirstException(RunDemand& demand) : demand_(demand) {}

  template <typename Callable>
  void run_unless_failed(Callable callable) {
    try {
      if (!failed_) callable();
    } catch (...) {
      if (!failed_.exchange(true)) exception_ = std::current_exception();
      demand_.halt();
    }
  }

  void rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  RunDemand& demand_;
  std::atomic<bool> failed_ = false;
  std::exception_ptr exception_;
};

}  // namespace

int default_threads() { return std::min(tbb::info::default_concurrency(), kMaxThreads); }

void run_local_pipeline(const BatchRunnerFactory& make_runner, int threads, RunDemand& demand,
                        OrderedAccumulator& accumulator, ProgressTimer& timer, std::mutex* results_mutex) {
  const auto thread_count = static_cast<size_t>(threads);
  BlockPartitioner partitioner(accumulator.next_run(), thread_count, kTargetBlockSeconds, demand);
  std::vector<BlockWorker> workers;
  workers.reserve(thread_count);
  while (workers.size() < thread_count) workers.emplace_back(make_runner, demand);
  const auto own_worker = [&]() -> BlockWorker& {
    return workers[static_cast<size_t>(tbb::this_task_arena::current_thread_index())];
  };
  FirstException failure(demand);
  const auto next_block = [&](tbb::flow_control& flow) {
    RunBlock block = partitioner.next_block();
    if (block.batches == 0) flow.stop();
    return block;
  };
  const auto simulate = [&](RunBlock block) {
    SimulatedBlock simulated = {std::move(block), std::nullopt};
    failure.run_unless_failed([&] { simulated.timing = own_worker().simulate(simulated.block); });
    if (simulated.timing) partitioner.record_timing(*simulated.timing);
    return simulated;
  };
  const auto accumulate = [&](SimulatedBlock simulated) {
    const auto lock = results_mutex != nullptr ? std::unique_lock(*results_mutex) : std::unique_lock<std::mutex>();
    failure.run_unless_failed([&] { own_worker().accumulate(simulated.block, !simulated.timing, accumulator); });
    timer.set_progress(accumulator.next_run(), accumulator.progress());
  };

  // By default, TBB starts no more threads than there are cores.
  std::optional<tbb::global_control> more_threads;
  if (threads > default_threads()) more_threads.emplace(tbb::global_control::max_allowed_parallelism, thread_count);
  const auto run_pipeline = [&] {
    tbb::parallel_pipeline(kMaxBlocksPerThread * thread_count,
                           tbb::make_filter<void, RunBlock>(tbb::filter_mode::serial_in_order, next_block) &
                               tbb::make_filter<RunBlock, SimulatedBlock>(tbb::filter_mode::parallel, simulate) &
                               tbb::make_filter<SimulatedBlock, void>(tbb::filter_mode::serial_in_order, accumulate));
  };
  // With more than one thread, the caller's thread does not take part. Its heap holds the model and the formulas, which
  // every thread reads at every step; a batch allocated among them would share cache lines with them and write to those
  // at every step.
  std::async(threads > 1 ? std::launch::async : std::launch::deferred, [&] {
    tbb::task_arena(threads).execute(run_pipeline);
  }).get();
  failure.rethrow();
}

}  // namespace crowdcheck::checker
