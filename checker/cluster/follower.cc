#include "checker/cluster/follower.h"

#include "checker/cluster/serialisation.h"
#include "checker/scheduling/worker_pool.h"

namespace crowdcheck::checker {
namespace {

void apply_demand_update(const std::vector<uint64_t>& ends, RunDemand& demand) {
  require_intact_message(ends.size() == demand.property_count());
  for (size_t p = 0; p < ends.size(); ++p) demand.set_end(p, ends[p]);
}

}  // namespace

FinalState run_follower(CheckState& check_state, int threads, Cluster& cluster) {
  WorkerPool pool(check_state, threads);
  PollBackoff backoff;
  for (bool halted = false, busy = true;;) {
    backoff.record_poll(busy);
    const std::vector<TaskResult> task_results = pool.collect(backoff.seconds());
    busy = !task_results.empty();
    // This is tested after collecting, so that no result is sent which the halt has left unfinished.
    if (!halted && check_state.demand.halted()) {
      halted = true;
      cluster.send(0, MessageTag::kHalt, pack(check_state.demand.interrupted()));
    }
    for (const TaskResult& task_result : task_results) {
      if (!halted) cluster.send(0, MessageTag::kTaskResult, pack(task_result));
    }
    while (const std::optional<Message> message = cluster.receive()) {
      busy = true;
      if (message->tag == MessageTag::kFinalState) return unpack<FinalState>(message->bytes);
      if (message->tag == MessageTag::kTask) pool.start(unpack<Task>(message->bytes));
      if (message->tag == MessageTag::kDemand)
        apply_demand_update(unpack<std::vector<uint64_t>>(message->bytes), check_state.demand);
    }
  }
}

}  // namespace crowdcheck::checker
