#include "checker/dispatcher.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "checker/cluster/wire.h"
#include "checker/crew.h"

namespace crowdcheck::checker {
namespace {

// A block takes far longer than a message takes to be noticed. With many threads it is longer still, which limits the
// messages that the lead gets each second.
double block_seconds_among(size_t threads) { return std::max(20e-3, 100e-6 * static_cast<double>(threads)); }

// This limits how far the other threads can get ahead of a slow block.
constexpr size_t kLeadOverSlowest = 16;

// Without followers there are no messages to poll for. The only event that wakes nobody is a halt while all threads are
// idle.
constexpr double kLoneNapSeconds = 0.05;

class Dispatcher {
 public:
  Dispatcher(Work& work, std::span<const int> threads, Cluster* cluster)
      : work_(work),
        cluster_(cluster),
        threads_(threads),
        all_threads_(std::reduce(threads.begin(), threads.end(), size_t{0})),
        loads_(threads.size()),
        cutter_(work.ledger.next_run(), all_threads_, block_seconds_among(all_threads_), work.demand),
        worker_(work.make_runner, work.demand),
        queues_(work.demand.properties()),
        crew_(work, threads[0]) {
    for (size_t p = 0; p < queues_.size(); ++p) queues_[p].handed_out = work.repeater.next_number(p);
  }

  bool run(Watch& watch) {
    Patience patience;
    for (bool busy = true; !work_.is_done() && !work_.demand.halted();) {
      if (busy) {
        note_progress(watch);
        share_demand();
        hand_out();
      }
      busy = false;
      for (Product& product : crew_.collect(cluster_ != nullptr ? patience.seconds() : kLoneNapSeconds)) {
        accept(0, std::move(product));
        busy = true;
      }
      if (cluster_ != nullptr) busy = listen() || busy;
      patience.note(busy);
    }
    return follower_interrupted_;
  }

 private:
  struct RepetitionQueue {
    uint64_t handed_out = 0;
    std::map<uint64_t, Product> early;  // Keyed by the repetition's number.
  };

  void note_progress(Watch& watch) const {
    watch.note_progress(work_.ledger.next_run() + work_.repeater.runs(),
                        work_.ledger.is_done() ? work_.repeater.progress() : work_.ledger.progress());
  }

  void share_demand() {
    if (cluster_ == nullptr) return;
    std::vector<uint64_t> ends(work_.demand.properties());
    for (size_t p = 0; p < ends.size(); ++p) ends[p] = work_.demand.end(p);
    if (ends != shared_ends_) cluster_->send_to_followers(Topic::kDemand, pack(ends));
    shared_ends_ = std::move(ends);
  }

  // Gives one task to each rank in turn, so that even a few tasks are spread over all ranks.
  void hand_out() {
    for (bool any = true; std::exchange(any, false);) {
      for (size_t rank = 0; rank < loads_.size(); ++rank) {
        const std::optional<Task> task = task_for(rank);
        if (!task) continue;
        any = true;
        ++loads_[rank];
        if (rank == 0) {
          crew_.start(*task);
        } else {
          cluster_->send(static_cast<int>(rank), Topic::kTask, pack(*task));
        }
      }
    }
  }

  // Each thread has a second block queued, to hide the latency of messages. Repetitions take too long to be queued.
  std::optional<Task> task_for(size_t rank) {
    if (loads_[rank] < 2 * threads_[rank] && open_blocks_ < kLeadOverSlowest * all_threads_) {
      if (const Block block = cutter_.cut(); block.batches > 0) {
        ++open_blocks_;
        return Task{block.first_run, block.batches, 0};
      }
    }
    return loads_[rank] < threads_[rank] ? next_repetition() : std::nullopt;
  }

  // Chooses the property that has had the fewest repetitions, so that a time limit leaves none without.
  std::optional<Task> next_repetition() {
    std::optional<Task> task;
    for (size_t p = 0; p < queues_.size(); ++p) {
      const uint64_t number = queues_[p].handed_out;
      if (work_.repeater.wants_more(p) && (!task || number < task->first)) task = Task{number, 0, p};
    }
    if (task) ++queues_[task->property].handed_out;
    return task;
  }

  // Returns whether any message came. The loop ends, because no task is assigned meanwhile.
  bool listen() {
    bool any = false;
    while (const std::optional<Message> message = cluster_->receive()) {
      any = true;
      if (message->topic == Topic::kProduct) {
        accept(static_cast<size_t>(message->sender), unpack<Product>(message->bytes));
      } else if (message->topic == Topic::kHalt) {
        follower_interrupted_ = follower_interrupted_ || unpack<bool>(message->bytes);
        work_.demand.halt();
      }
    }
    return any;
  }

  void accept(size_t rank, Product product) {
    --loads_[rank];
    const Task task = product.task;
    const std::scoped_lock lock(work_.books);
    if (task.is_block()) {
      require_intact_message(product.outcomes.size() == task.batches * work_.demand.properties());
      if (product.pace) cutter_.note(*product.pace);
      early_blocks_.emplace(task.first, std::move(product));
      enter_blocks();
    } else {
      queues_.at(task.property).early.emplace(task.first, std::move(product));
      enter_repetitions(task.property);
    }
  }

  void enter_blocks() {
    while (auto node = early_blocks_.extract(work_.ledger.next_run())) {
      Product& product = node.mapped();
      Block block = {product.task.first, product.task.batches, std::move(product.outcomes)};
      worker_.enter(block, !product.pace, work_.ledger);
      --open_blocks_;
    }
  }

  void enter_repetitions(size_t property) {
    while (work_.repeater.wants_more(property)) {
      auto node = queues_[property].early.extract(work_.repeater.next_number(property));
      if (!node) return;
      Product& product = node.mapped();
      if (product.error) throw Error(*product.error);
      if (product.repetition) work_.repeater.take(property, std::move(*product.repetition));
    }
  }

  Work& work_;
  Cluster* cluster_;
  std::span<const int> threads_;
  size_t all_threads_;
  std::vector<int> loads_;  // For each rank, the tasks that it has not answered yet.
  std::vector<uint64_t> shared_ends_;
  bool follower_interrupted_ = false;

  BlockCutter cutter_;
  BlockWorker worker_;                        // Simulates again the blocks in which the model threw.
  size_t open_blocks_ = 0;                    // Assigned, and not yet accumulated.
  std::map<uint64_t, Product> early_blocks_;  // Keyed by the block's first run.
  std::vector<RepetitionQueue> queues_;       // One for each property.
  Crew crew_;
};

}  // namespace

bool dispatch(Work& work, std::span<const int> threads, Cluster* cluster, Watch& watch) {
  if (work.is_done() || work.demand.halted()) return false;
  return Dispatcher(work, threads, cluster).run(watch);
}

}  // namespace crowdcheck::checker
