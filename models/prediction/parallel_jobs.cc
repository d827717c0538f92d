#include "models/prediction/parallel_jobs.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

namespace crowdcheck {

void for_each_job(size_t count, std::optional<int> threads, const std::function<void(size_t)>& job) {
  std::atomic<size_t> first_failed = count;
  std::exception_ptr failure;
  std::mutex mutex;
  const auto attempt = [&](size_t index) {
    try {
      if (index < first_failed) job(index);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (index > first_failed) return;
      first_failed = index;
      failure = std::current_exception();
    }
  };
  const int cores = tbb::this_task_arena::max_concurrency();
  tbb::task_arena(std::min(threads.value_or(cores), cores)).execute([&] {
    tbb::parallel_for(size_t{0}, count, attempt, tbb::simple_partitioner());
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace crowdcheck
