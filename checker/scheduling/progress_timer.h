// Enforces a check's time limit and reports its progress from a thread of its own, so that the workers need not read a
// clock at every time step.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <stop_token>
#include <thread>

#include "checker/options.h"
#include "checker/scheduling/run_demand.h"

namespace crowdcheck::checker {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// While it exists, it reports progress and halts `demand` at the time limit. If the options ask for neither, it starts
// no thread.
class ProgressTimer {
 public:
  ProgressTimer(const Options& options, RunDemand& demand);

  void set_progress(uint64_t runs, double fraction);

 private:
  void run_timer(const std::stop_token& stop, const Options& options, RunDemand& demand) const;

  Stopwatch stopwatch_;
  std::atomic<uint64_t> runs_ = 0;
  std::atomic<double> fraction_ = 0;
  std::jthread thread_;  // It is the last member, so that it is joined before the others are destroyed.
};

}  // namespace crowdcheck::checker
