#include "python/native/interruptible.h"

#include <pybind11/pybind11.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <thread>
#include <utility>

namespace crowdcheck::python {
namespace {

namespace py = pybind11;

constexpr std::chrono::milliseconds kSignalPollInterval(20);
constexpr std::chrono::milliseconds kTimeToStop(500);

std::atomic<int> running_jobs = 0;

// The destructors of static objects must not run under a thread that was left to finish by itself.
void exit_without_destructors(int status, void* /*unused*/) {
  if (running_jobs == 0) return;
  std::fflush(nullptr);
  std::_Exit(status);
}

bool is_done_within(const std::future<void>& done, std::chrono::milliseconds time) {
  const py::gil_scoped_release release;
  return done.wait_for(time) == std::future_status::ready;
}

}  // namespace

void run_interruptibly(std::function<void()> work, std::atomic<bool>& interrupt) {
  std::packaged_task<void()> task(std::move(work));
  std::future<void> done = task.get_future();
  std::thread thread([own = std::move(task)]() mutable {
    ++running_jobs;
    std::exchange(own, {})();
    --running_jobs;
  });
  while (!is_done_within(done, kSignalPollInterval)) {
    if (PyErr_CheckSignals() == 0) continue;
    interrupt = true;
    if (is_done_within(done, kTimeToStop)) {
      thread.join();
    } else {
      thread.detach();
      on_exit(exit_without_destructors, nullptr);
    }
    throw py::error_already_set();
  }
  thread.join();
  done.get();
}

}  // namespace crowdcheck::python
