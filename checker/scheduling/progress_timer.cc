#include "checker/scheduling/progress_timer.h"

#include <algorithm>
#include <condition_variable>
#include <limits>
#include <mutex>

namespace crowdcheck::checker {

ProgressTimer::ProgressTimer(const Options& options, RunDemand& demand) {
  if (!options.time_limit_seconds && !options.on_progress) return;
  thread_ = std::jthread([this, &options, &demand](const std::stop_token& stop) { run_timer(stop, options, demand); });
}

void ProgressTimer::set_progress(uint64_t runs, double fraction) {
  runs_.store(runs, std::memory_order_relaxed);
  fraction_.store(fraction, std::memory_order_relaxed);
}

void ProgressTimer::run_timer(const std::stop_token& stop, const Options& options, RunDemand& demand) const {
  constexpr double kTickSeconds = 0.1;
  const double limit = options.time_limit_seconds.value_or(std::numeric_limits<double>::infinity());
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any alarm;
  while (true) {
    const std::chrono::duration<double> wait_time(std::min(kTickSeconds, limit - stopwatch_.seconds()));
    if (alarm.wait_for(lock, stop, wait_time, [&] { return stop.stop_requested(); })) return;
    const double seconds = stopwatch_.seconds();
    if (seconds >= limit) break;
    if (options.on_progress) options.on_progress({runs_, seconds, std::max(fraction_.load(), seconds / limit)});
  }
  demand.halt();
}

}  // namespace crowdcheck::checker
