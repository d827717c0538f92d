#include "checker/crew.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <utility>

#include "checker/sampler.h"

namespace crowdcheck::checker {

class Crew::Threads {
 public:
  // TBB reserves one slot for the calling thread, which does not use it, so the limit is one higher.
  Threads(Work& work, int threads)
      : work_(work),
        limit_(tbb::global_control::max_allowed_parallelism,
               static_cast<size_t>(std::max(threads, default_threads())) + 1),
        arena_(threads, 0) {}

  ~Threads() {
    work_.demand.halt();
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return under_way_ == 0; });
  }

  void start(const Task& task) {
    const std::scoped_lock lock(mutex_);
    arena_.enqueue([this, task] { carry_out(task); });
    ++under_way_;
  }

  std::vector<Product> collect(double seconds) {
    std::unique_lock lock(mutex_);
    const auto has_news = [&] { return !ready_.empty() || failure_; };
    if (seconds > 0) changed_.wait_for(lock, std::chrono::duration<double>(seconds), has_news);
    if (failure_) std::rethrow_exception(failure_);
    return std::exchange(ready_, {});
  }

 private:
  void carry_out(const Task& task) {
    std::exception_ptr failure;
    try {
      Product product = task.is_block() ? simulate(task) : repeat(task);
      const std::scoped_lock lock(mutex_);
      ready_.push_back(std::move(product));
    } catch (...) {
      failure = std::current_exception();
    }
    const std::scoped_lock lock(mutex_);
    if (!failure_) failure_ = failure;
    --under_way_;
    changed_.notify_one();
  }

  Product simulate(const Task& task) {
    std::unique_ptr<BlockWorker> worker = idle_worker();
    Block block = {task.first, task.batches, {}};
    const std::optional<Pace> pace = worker->simulate(block);
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(worker));
    return {task, std::move(block.outcomes), pace, std::nullopt, std::nullopt};
  }

  [[nodiscard]] Product repeat(const Task& task) const {
    Product product;
    product.task = task;
    try {
      product.repetition = work_.repeater.repeat(task.property, task.first, work_.demand);
    } catch (const Error& error) {
      product.error = error.what();
    }
    return product;
  }

  std::unique_ptr<BlockWorker> idle_worker() {
    const std::scoped_lock lock(mutex_);
    if (idle_.empty()) return std::make_unique<BlockWorker>(work_.make_runner, work_.demand);
    std::unique_ptr<BlockWorker> worker = std::move(idle_.back());
    idle_.pop_back();
    return worker;
  }

  Work& work_;
  tbb::global_control limit_;
  tbb::task_arena arena_;

  std::mutex mutex_;  // Guards all members below.
  std::condition_variable changed_;
  size_t under_way_ = 0;
  std::vector<std::unique_ptr<BlockWorker>> idle_;
  std::vector<Product> ready_;
  std::exception_ptr failure_;
};

Crew::Crew(Work& work, int threads) : threads_(std::make_unique<Threads>(work, threads)) {}

Crew::~Crew() = default;

void Crew::start(const Task& task) { threads_->start(task); }

std::vector<Product> Crew::collect(double seconds) { return threads_->collect(seconds); }

}  // namespace crowdcheck::checker
