// crowdcheck._native: runs a command in this process, without the GIL. The rest of the package is in Python.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <mutex>
#include <thread>
#include <utility>

#include "base/instruction_set.h"
#include "cli/host.h"
#include "cli/load.h"

namespace crowdcheck::python {
namespace {

namespace py = pybind11;

constexpr std::chrono::milliseconds kBetweenLooks(20);
constexpr std::chrono::milliseconds kWindingUp(500);

std::atomic<int> threads_at_work = 0;

// The destructors of static objects must not run under a thread that was left to finish by itself.
void leave_before_destructors(int status, void* /*unused*/) {
  if (threads_at_work == 0) return;
  std::fflush(nullptr);
  std::_Exit(status);
}

bool is_done_within(const std::future<void>& done, std::chrono::milliseconds time) {
  const py::gil_scoped_release release;
  return done.wait_for(time) == std::future_status::ready;
}

// Python runs its signal handlers on the main thread alone, so the work goes to another. Sampling stops at the flag.
// What never looks at it, such as reading a file, is left to end by itself, and so `work` must own all that it uses.
void run_interruptibly(std::function<void()> work, std::atomic<bool>& interrupt) {
  std::packaged_task<void()> task(std::move(work));
  std::future<void> done = task.get_future();
  std::thread thread([own = std::move(task)]() mutable {
    ++threads_at_work;
    std::exchange(own, {})();
    --threads_at_work;
  });
  while (!is_done_within(done, kBetweenLooks)) {
    if (PyErr_CheckSignals() == 0) continue;
    interrupt = true;
    if (is_done_within(done, kWindingUp)) {
      thread.join();
    } else {
      thread.detach();
      on_exit(leave_before_destructors, nullptr);
    }
    throw py::error_already_set();
  }
  thread.join();
  done.get();
}

// A path or an option's value in a message need not be UTF-8.
py::object text_of(const std::string& bytes) { return py::bytes(bytes).attr("decode")("utf-8", "replace"); }

struct Job : std::enable_shared_from_this<Job> {
  Job(std::vector<std::string> words, std::map<std::string, std::string> texts) {
    host.words = std::move(words);
    host.texts = std::move(texts);
    host.interrupt = &interrupt;
  }

  std::string run() {
    const auto work = [job = shared_from_this()] {
      job->host.words.at(0) == "load" ? job->host.run(cli::make_load_command()) : job->host.run();
    };
    run_interruptibly(work, interrupt);
    host.texts.clear();
    return std::move(host.output);
  }

  std::string answer(std::string line) {
    const auto text = std::make_shared<std::string>(std::move(line));
    const auto work = [job = shared_from_this(), text] {
      const std::scoped_lock lock(job->streaming);
      *text = job->host.stream(*text);
    };
    run_interruptibly(work, interrupt);
    return std::move(*text);
  }

  [[nodiscard]] py::list warnings() const {
    py::list list;
    for (const std::string& warning : host.warnings) list.append(text_of(warning));
    return list;
  }

  cli::Host host;
  std::atomic<bool> interrupt = false;
  std::mutex streaming;
};

void translate_error(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const Error& error) {
    PyErr_SetObject(py::module_::import("crowdcheck._call").attr("Error").ptr(), text_of(error.what()).ptr());
  }
}

}  // namespace

PYBIND11_MODULE(_native, native) {
  py::register_local_exception_translator(translate_error);
  native.attr("version") = CROWDCHECK_VERSION;
  native.def("instruction_sets", instruction_sets);
  native.def("use_instruction_set", use_instruction_set);
  py::class_<Job, std::shared_ptr<Job>>(native, "Job")
      .def(py::init<std::vector<std::string>, std::map<std::string, std::string>>())
      .def("run", &Job::run)
      .def("answer", &Job::answer)
      .def("warnings", &Job::warnings);
}

}  // namespace crowdcheck::python
