// A pool of threads that execute tasks while the calling thread stays free to assign more or to talk to other ranks.
#pragma once

#include <memory>
#include <vector>

#include "checker/work.h"

namespace crowdcheck::checker {

class Crew {
 public:
  Crew(Work& work, int threads);
  ~Crew();  // Halts the check's demand, and waits for the running tasks to stop.

  void start(const Task& task);

  // Returns the finished results, waiting at most `seconds` for the first. A model's Error is reported in its task's
  // result; any other exception of a task is rethrown here.
  std::vector<Product> collect(double seconds);

 private:
  class Threads;
  std::unique_ptr<Threads> threads_;
};

}  // namespace crowdcheck::checker
