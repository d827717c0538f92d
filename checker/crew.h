// Threads that carry out tasks for a caller who has to stay free, to hand out more or to talk to other processes.
#pragma once

#include <memory>
#include <vector>

#include "checker/work.h"

namespace crowdcheck::checker {

class Crew {
 public:
  Crew(Work& work, int threads);
  ~Crew();  // Halts the work's demand, and waits for the tasks to give up.

  void start(const Task& task);

  // The products that are ready, waiting at most `seconds` for the first. Passes on anything but the Error of a model.
  std::vector<Product> collect(double seconds);

 private:
  class Threads;
  std::unique_ptr<Threads> threads_;
};

}  // namespace crowdcheck::checker
