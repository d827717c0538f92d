// Assigns blocks of runs and repetitions of splitting to the threads of this rank and of its followers, and accumulates
// their results in order. The results do not depend on which thread did a task, or when.
#pragma once

#include <span>

#include "checker/cluster/cluster.h"
#include "checker/scheduling/check_state.h"
#include "checker/scheduling/progress_timer.h"

namespace crowdcheck::checker {

// `threads` holds the number of threads of each rank, and `cluster` is null if there is only one. Returns when the
// check is done, or is halted here or on a follower. The result is true if a follower was interrupted. Throws as
// run_local_pipeline() and Cluster::receive() do.
bool dispatch_tasks(CheckState& check_state, std::span<const int> threads, Cluster* cluster, ProgressTimer& timer);

}  // namespace crowdcheck::checker
