// Simulates runs on the threads of one process until the accumulator needs no more.
#pragma once

#include <mutex>

#include "checker/blocks.h"
#include "checker/demand.h"
#include "checker/ledger.h"
#include "checker/watch.h"

namespace crowdcheck::checker {

// Returns the number of cores that the process may use, up to kMaxThreads.
int default_threads();

// Runs a pipeline without barriers: blocks of consecutive batches are assigned in order, simulated in parallel, and
// accumulated in order. The number of blocks under way is limited, so memory does not grow with the runs. The size of a
// block depends on timings and on what compaction needs, but no result depends on it.
//
// Returns when the accumulator is done or `demand` is halted. What the model throws is passed on only if the
// accumulator needs the run that it is thrown in. `results_mutex`, if given, is held while the accumulator changes.
void sample(const MakeRunner& make_runner, int threads, Demand& demand, Ledger& ledger, Watch& watch,
            std::mutex* books = nullptr);

}  // namespace crowdcheck::checker
