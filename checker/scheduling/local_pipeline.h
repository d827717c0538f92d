// Simulates runs on the threads of one process until the accumulator needs no more.
#pragma once

#include <mutex>

#include "checker/scheduling/ordered_accumulator.h"
#include "checker/scheduling/progress_timer.h"
#include "checker/scheduling/run_blocks.h"
#include "checker/scheduling/run_demand.h"

namespace crowdcheck::checker {

// Returns the number of cores that the process may use, up to kMaxThreads.
int default_threads();

// Runs a pipeline without barriers: blocks of consecutive batches are assigned in order, simulated in parallel, and
// accumulated in order. The number of blocks under way is limited, so memory does not grow with the runs. The size of a
// block depends on timings and on what compaction needs, but no result depends on it.
//
// Returns when the accumulator is done or `demand` is halted. What the model throws is passed on only if the
// accumulator needs the run that it is thrown in. `results_mutex`, if given, is held while the accumulator changes.
void run_local_pipeline(const BatchRunnerFactory& make_runner, int threads, RunDemand& demand,
                        OrderedAccumulator& accumulator, ProgressTimer& timer, std::mutex* results_mutex = nullptr);

}  // namespace crowdcheck::checker
