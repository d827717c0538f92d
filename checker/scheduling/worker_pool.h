// A pool of threads that execute tasks while the calling thread stays free to assign more or to talk to other ranks.
#pragma once

#include <memory>
#include <vector>

#include "checker/scheduling/check_state.h"

namespace crowdcheck::checker {

class WorkerPool {
 public:
  WorkerPool(CheckState& check_state, int threads);
  ~WorkerPool();  // Halts the check's demand, and waits for the running tasks to stop.

  void start(const Task& task);

  // Returns the finished results, waiting at most `seconds` for the first. A model's Error is reported in its task's
  // result; any other exception of a task is rethrown here.
  std::vector<TaskResult> collect(double seconds);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace crowdcheck::checker
