// The part of TBB that the checker uses, written with plain threads and mutexes for the ThreadSanitizer build.
//
// Debian's TBB library is not instrumented, so the sanitizer cannot see how it orders tasks, and would report every
// hand-over as a race. This header takes its place. The checker's own code is unchanged, and nothing is suppressed.
// It orders no more than it has to: no lock is held while a parallel filter or an enqueued task runs.
#pragma once

#include <algorithm>
#include <condition_variable>
#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <semaphore>
#include <stdexcept>
#include <thread>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

// NOLINTBEGIN(readability-identifier-naming): the names are TBB's.
namespace tbb {

namespace detail {
inline thread_local int arena_size = 1;
inline thread_local int thread_index = 0;
}  // namespace detail

namespace info {
inline int default_concurrency() { return static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U)); }
}  // namespace info

namespace this_task_arena {
inline int current_thread_index() { return detail::thread_index; }
}  // namespace this_task_arena

// An arena here always gets all the threads that it asks for, so there is no limit to raise.
struct global_control {
  enum parameter { max_allowed_parallelism };
  global_control(parameter /*name*/, size_t /*value*/) {}
};

class task_arena {
 public:
  explicit task_arena(int threads, unsigned /*reserved_for_caller*/ = 1) : size_(threads) {}

  ~task_arena() {
    {
      const std::scoped_lock lock(mutex_);
      is_closing_ = true;
    }
    changed_.notify_all();
    // TBB does not wait for enqueued tasks here. A caller's failure to wait for them may therefore go unreported.
    threads_.clear();
  }

  template <typename Work>
  void execute(const Work& work) {
    const int outer_size = std::exchange(detail::arena_size, size_);
    const int outer_index = std::exchange(detail::thread_index, 0);
    work();
    detail::arena_size = outer_size;
    detail::thread_index = outer_index;
  }

  void enqueue(std::function<void()> task) {
    const std::scoped_lock lock(mutex_);
    tasks_.push_back(std::move(task));
    if (const int index = static_cast<int>(threads_.size()); index < size_)
      threads_.emplace_back([this, index] { run_tasks(index); });
    changed_.notify_one();
  }

 private:
  void run_tasks(int index) {
    detail::thread_index = index;
    while (const std::function<void()> task = next_task()) task();
  }

  // Returns an empty function when the arena is closing and no task is left.
  std::function<void()> next_task() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return is_closing_ || !tasks_.empty(); });
    if (tasks_.empty()) return {};
    std::function<void()> task = std::move(tasks_.front());
    tasks_.pop_front();
    return task;
  }

  int size_;
  std::mutex mutex_;
  std::condition_variable changed_;
  bool is_closing_ = false;
  std::deque<std::function<void()>> tasks_;
  std::vector<std::jthread> threads_;
};

enum class filter_mode { parallel, serial_in_order };

struct flow_control {
  void stop() { is_stopped = true; }

  bool is_stopped = false;
};

template <typename Body>
struct filter {
  filter_mode mode;
  Body body;
};

template <typename Input, typename Output, typename Body>
std::tuple<filter<Body>> make_filter(filter_mode mode, const Body& body) {
  return {{mode, body}};
}

template <typename... First, typename Last>
auto operator&(const std::tuple<filter<First>...>& first, const std::tuple<filter<Last>>& last) {
  return std::tuple_cat(first, last);
}

// Runs a pipeline of the one shape that the checker uses: a serial source, a parallel filter, and a serial sink that
// takes the items in their original order. At most `tokens` items are in it at once.
template <typename Source, typename Middle, typename Sink>
void parallel_pipeline(size_t tokens, const std::tuple<filter<Source>, filter<Middle>, filter<Sink>>& filters) {
  const filter<Source>& source = std::get<0>(filters);
  const filter<Middle>& middle = std::get<1>(filters);
  const filter<Sink>& sink = std::get<2>(filters);
  if (source.mode == filter_mode::parallel || middle.mode != filter_mode::parallel ||
      sink.mode == filter_mode::parallel)
    throw std::logic_error("plain_tbb.h has no pipeline of this shape");

  std::counting_semaphore<> free_tokens(static_cast<std::ptrdiff_t>(tokens));
  std::mutex source_mutex;
  flow_control flow;
  size_t started = 0;
  std::mutex sink_mutex;
  std::map<size_t, std::invoke_result_t<Middle, std::invoke_result_t<Source, flow_control&>>> early;
  size_t finished = 0;

  const auto carry_items = [&](int index) {
    detail::thread_index = index;
    for (;;) {
      free_tokens.acquire();
      std::unique_lock source_lock(source_mutex);
      if (flow.is_stopped) break;
      auto item = source.body(flow);
      if (flow.is_stopped) break;
      const size_t number = started++;
      source_lock.unlock();

      auto result = middle.body(std::move(item));

      const std::scoped_lock sink_lock(sink_mutex);
      early.emplace(number, std::move(result));
      for (; early.contains(finished); ++finished) {
        sink.body(std::move(early.extract(finished).mapped()));
        free_tokens.release();
      }
    }
    free_tokens.release();
  };
  std::vector<std::jthread> others;
  for (int index = 1; index < detail::arena_size; ++index) others.emplace_back(carry_items, index);
  carry_items(0);
}

}  // namespace tbb
// NOLINTEND(readability-identifier-naming)
