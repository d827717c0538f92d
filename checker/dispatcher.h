// Hands out blocks and repetitions to the threads of this process and of its followers, and takes their products in
// order. Who did which task, and when, leaves no trace in the evidence.
#pragma once

#include <span>

#include "checker/cluster/cluster.h"
#include "checker/watch.h"
#include "checker/work.h"

namespace crowdcheck::checker {

// `threads` has those of each rank; `cluster` is null if there is only this one. Returns when the work is done, or is
// halted here or on a follower, and tells whether a follower was interrupted. Throws as sample() and Cluster do.
bool dispatch(Work& work, std::span<const int> threads, Cluster* cluster, Watch& watch);

}  // namespace crowdcheck::checker
