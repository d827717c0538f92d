#include "checker/scheduling/worker_pool.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <utility>

#include "checker/scheduling/local_pipeline.h"

namespace crowdcheck::checker {

class WorkerPool::Impl {
 public:
  // TBB reserves one slot for the calling thread, which does not use it, so the limit is one higher.
  Impl(CheckState& check_state, int threads)
      : check_state_(check_state),
        limit_(tbb::global_control::max_allowed_parallelism,
               static_cast<size_t>(std::max(threads, default_threads())) + 1),
        arena_(threads, 0) {}

  ~Impl() {
    check_state_.demand.halt();
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return tasks_in_flight_ == 0; });
  }

  void start(const Task& task) {
    const std::scoped_lock lock(mutex_);
    arena_.enqueue([this, task] { execute(task); });
    ++tasks_in_flight_;
  }

  std::vector<TaskResult> collect(double seconds) {
    std::unique_lock lock(mutex_);
    const auto has_result = [&] { return !finished_.empty() || failure_; };
    if (seconds > 0) changed_.wait_for(lock, std::chrono::duration<double>(seconds), has_result);
    if (failure_) std::rethrow_exception(failure_);
    return std::exchange(finished_, {});
  }

 private:
  void execute(const Task& task) {
    std::exception_ptr failure;
    try {
      TaskResult task_result = task.is_block() ? simulate(task) : run_repetition(task);
      const std::scoped_lock lock(mutex_);
      finished_.push_back(std::move(task_result));
    } catch (...) {
      failure = std::current_exception();
    }
    const std::scoped_lock lock(mutex_);
    if (!failure_) failure_ = failure;
    --tasks_in_flight_;
    changed_.notify_one();
  }

  TaskResult simulate(const Task& task) {
    std::unique_ptr<BlockWorker> worker = acquire_worker();
    RunBlock block = {task.first, task.batches, {}};
    const std::optional<BlockTiming> timing = worker->simulate(block);
    const std::scoped_lock lock(mutex_);
    idle_workers_.push_back(std::move(worker));
    return {task, std::move(block.outcomes), timing, std::nullopt, std::nullopt};
  }

  [[nodiscard]] TaskResult run_repetition(const Task& task) const {
    TaskResult task_result;
    task_result.task = task;
    try {
      task_result.repetition =
          check_state_.splitting_driver.run_repetition(task.property, task.first, check_state_.demand);
    } catch (const Error& error) {
      task_result.error = error.what();
    }
    return task_result;
  }

  std::unique_ptr<BlockWorker> acquire_worker() {
    const std::scoped_lock lock(mutex_);
    if (idle_workers_.empty()) return std::make_unique<BlockWorker>(check_state_.make_runner, check_state_.demand);
    std::unique_ptr<BlockWorker> worker = std::move(idle_workers_.back());
    idle_workers_.pop_back();
    return worker;
  }

  CheckState& check_state_;
  tbb::global_control limit_;
  tbb::task_arena arena_;

  std::mutex mutex_;  // Guards all members below.
  std::condition_variable changed_;
  size_t tasks_in_flight_ = 0;
  std::vector<std::unique_ptr<BlockWorker>> idle_workers_;
  std::vector<TaskResult> finished_;
  std::exception_ptr failure_;
};

WorkerPool::WorkerPool(CheckState& check_state, int threads) : impl_(std::make_unique<Impl>(check_state, threads)) {}

WorkerPool::~WorkerPool() = default;

void WorkerPool::start(const Task& task) { impl_->start(task); }

std::vector<TaskResult> WorkerPool::collect(double seconds) { return impl_->collect(seconds); }

}  // namespace crowdcheck::checker
