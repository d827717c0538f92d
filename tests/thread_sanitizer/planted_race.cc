// A check whose model has a data race. Its test passes only if ThreadSanitizer reports the race, which shows that the
// sanitizer is active and that the threads of plain_tbb.h do not hide a race by running one after the other.
#include <atomic>
#include <cstdint>
#include <thread>

#include "tests/checker/toy_model.h"

int main() {
  std::atomic<int> arrived = 0;
  uint64_t unguarded = 0;
  crowdcheck::checker::ToyModel model;
  // The first caller waits for a second one. A relaxed atomic does not order their writes.
  model.on_state = [&](uint64_t run, int64_t /*state*/) {
    unguarded += run;
    arrived.fetch_add(1, std::memory_order_relaxed);
    while (arrived.load(std::memory_order_relaxed) < 2) std::this_thread::yield();
  };
  crowdcheck::checker::Options options;
  options.threads = 2;
  return model.check("P=? [ u < 0.5 ]", options).results.empty() ? 1 : 0;
}
