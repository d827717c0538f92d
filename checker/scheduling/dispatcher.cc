#include "checker/scheduling/dispatcher.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "checker/cluster/serialisation.h"
#include "checker/scheduling/worker_pool.h"

namespace crowdcheck::checker {
namespace {

// A block takes far longer than a message takes to be noticed. With many threads it is longer still, which limits the
// messages that the lead gets each second.
double target_block_seconds(size_t threads) { return std::max(20e-3, 100e-6 * static_cast<double>(threads)); }

// This limits how far the other threads can get ahead of a slow block.
constexpr size_t kMaxOpenBlocksPerThread = 16;

// Without followers there are no messages to poll for. The only event that wakes nobody is a halt while all threads are
// idle.
constexpr double kSingleRankPollSeconds = 0.05;

class Dispatcher {
 public:
  Dispatcher(CheckState& check_state, std::span<const int> threads, Cluster* cluster)
      : check_state_(check_state),
        cluster_(cluster),
        threads_(threads),
        total_threads_(std::reduce(threads.begin(), threads.end(), size_t{0})),
        pending_tasks_(threads.size()),
        partitioner_(check_state.accumulator.next_run(), total_threads_, target_block_seconds(total_threads_),
                     check_state.demand),
        worker_(check_state.make_runner, check_state.demand),
        queues_(check_state.demand.property_count()),
        pool_(check_state, threads[0]) {
    for (size_t p = 0; p < queues_.size(); ++p)
      queues_[p].assigned = check_state.splitting_driver.next_repetition_number(p);
  }

  bool run(ProgressTimer& timer) {
    PollBackoff backoff;
    for (bool busy = true; !check_state_.is_done() && !check_state_.demand.halted();) {
      if (busy) {
        publish_progress(timer);
        broadcast_demand();
        assign_tasks();
      }
      busy = false;
      for (TaskResult& task_result : pool_.collect(cluster_ != nullptr ? backoff.seconds() : kSingleRankPollSeconds)) {
        accept(0, std::move(task_result));
        busy = true;
      }
      if (cluster_ != nullptr) busy = receive_messages() || busy;
      backoff.record_poll(busy);
    }
    return follower_interrupted_;
  }

 private:
  struct RepetitionQueue {
    uint64_t assigned = 0;
    std::map<uint64_t, TaskResult> out_of_order;  // Keyed by the repetition's number.
  };

  void publish_progress(ProgressTimer& timer) const {
    timer.set_progress(check_state_.accumulator.next_run() + check_state_.splitting_driver.runs(),
                       check_state_.accumulator.is_done() ? check_state_.splitting_driver.progress()
                                                          : check_state_.accumulator.progress());
  }

  void broadcast_demand() {
    if (cluster_ == nullptr) return;
    std::vector<uint64_t> ends(check_state_.demand.property_count());
    for (size_t p = 0; p < ends.size(); ++p) ends[p] = check_state_.demand.end(p);
    if (ends != broadcast_ends_) cluster_->send_to_followers(MessageTag::kDemand, pack(ends));
    broadcast_ends_ = std::move(ends);
  }

  // Gives one task to each rank in turn, so that even a few tasks are spread over all ranks.
  void assign_tasks() {
    for (bool any = true; std::exchange(any, false);) {
      for (size_t rank = 0; rank < pending_tasks_.size(); ++rank) {
        const std::optional<Task> task = task_for(rank);
        if (!task) continue;
        any = true;
        ++pending_tasks_[rank];
        if (rank == 0) {
          pool_.start(*task);
        } else {
          cluster_->send(static_cast<int>(rank), MessageTag::kTask, pack(*task));
        }
      }
    }
  }

  // Each thread has a second block queued, to hide the latency of messages. Repetitions take too long to be queued.
  std::optional<Task> task_for(size_t rank) {
    if (pending_tasks_[rank] < 2 * threads_[rank] && open_blocks_ < kMaxOpenBlocksPerThread * total_threads_) {
      if (const RunBlock block = partitioner_.next_block(); block.batches > 0) {
        ++open_blocks_;
        return Task{block.first_run, block.batches, 0};
      }
    }
    return pending_tasks_[rank] < threads_[rank] ? next_repetition() : std::nullopt;
  }

  // Chooses the property that has had the fewest repetitions, so that a time limit leaves none without.
  std::optional<Task> next_repetition() {
    std::optional<Task> task;
    for (size_t p = 0; p < queues_.size(); ++p) {
      const uint64_t number = queues_[p].assigned;
      if (check_state_.splitting_driver.wants_more(p) && (!task || number < task->first)) task = Task{number, 0, p};
    }
    if (task) ++queues_[task->property].assigned;
    return task;
  }

  // Returns whether any message came. The loop ends, because no task is assigned meanwhile.
  bool receive_messages() {
    bool any = false;
    while (const std::optional<Message> message = cluster_->receive()) {
      any = true;
      if (message->tag == MessageTag::kTaskResult) {
        accept(static_cast<size_t>(message->sender), unpack<TaskResult>(message->bytes));
      } else if (message->tag == MessageTag::kHalt) {
        follower_interrupted_ = follower_interrupted_ || unpack<bool>(message->bytes);
        check_state_.demand.halt();
      }
    }
    return any;
  }

  void accept(size_t rank, TaskResult task_result) {
    --pending_tasks_[rank];
    const Task task = task_result.task;
    const std::scoped_lock lock(check_state_.results_mutex);
    if (task.is_block()) {
      require_intact_message(task_result.outcomes.size() == task.batches * check_state_.demand.property_count());
      if (task_result.timing) partitioner_.record_timing(*task_result.timing);
      out_of_order_blocks_.emplace(task.first, std::move(task_result));
      accumulate_blocks();
    } else {
      queues_.at(task.property).out_of_order.emplace(task.first, std::move(task_result));
      accumulate_repetitions(task.property);
    }
  }

  void accumulate_blocks() {
    while (auto node = out_of_order_blocks_.extract(check_state_.accumulator.next_run())) {
      TaskResult& task_result = node.mapped();
      RunBlock block = {task_result.task.first, task_result.task.batches, std::move(task_result.outcomes)};
      worker_.accumulate(block, !task_result.timing, check_state_.accumulator);
      --open_blocks_;
    }
  }

  void accumulate_repetitions(size_t property) {
    while (check_state_.splitting_driver.wants_more(property)) {
      auto node =
          queues_[property].out_of_order.extract(check_state_.splitting_driver.next_repetition_number(property));
      if (!node) return;
      TaskResult& task_result = node.mapped();
      if (task_result.error) throw Error(*task_result.error);
      if (task_result.repetition)
        check_state_.splitting_driver.add_repetition(property, std::move(*task_result.repetition));
    }
  }

  CheckState& check_state_;
  Cluster* cluster_;
  std::span<const int> threads_;
  size_t total_threads_;
  std::vector<int> pending_tasks_;  // For each rank, the tasks that it has not answered yet.
  std::vector<uint64_t> broadcast_ends_;
  bool follower_interrupted_ = false;

  BlockPartitioner partitioner_;
  BlockWorker worker_;                                  // Simulates again the blocks in which the model threw.
  size_t open_blocks_ = 0;                              // Assigned, and not yet accumulated.
  std::map<uint64_t, TaskResult> out_of_order_blocks_;  // Keyed by the block's first run.
  std::vector<RepetitionQueue> queues_;                 // One for each property.
  WorkerPool pool_;
};

}  // namespace

bool dispatch_tasks(CheckState& check_state, std::span<const int> threads, Cluster* cluster, ProgressTimer& timer) {
  if (check_state.is_done() || check_state.demand.halted()) return false;
  return Dispatcher(check_state, threads, cluster).run(timer);
}

}  // namespace crowdcheck::checker
