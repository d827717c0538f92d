// Keeps threads busy with runs until the ledger has had enough.
#pragma once

#include <mutex>

#include "checker/blocks.h"
#include "checker/demand.h"
#include "checker/ledger.h"
#include "checker/watch.h"

namespace crowdcheck::checker {

// One for each core that the process may use.
int default_threads();

// A pipeline without barriers: blocks of consecutive batches are handed out in order, simulated in parallel, and
// entered in the ledger in order. Only so many blocks are under way at once, so memory does not grow with the runs.
// The size of a block follows the clock and what compaction needs, which is harmless because no result depends on it.
//
// Returns when the ledger is done or `demand` is halted. What the model throws is passed on only if the ledger needs
// the run that it is thrown in. `books`, if given, is held while the ledger changes.
void sample(const MakeRunner& make_runner, int threads, Demand& demand, Ledger& ledger, Watch& watch,
            std::mutex* books = nullptr);

}  // namespace crowdcheck::checker
