// The part of a check that falls to every rank but the lead.
#pragma once

#include "checker/cluster/cluster.h"
#include "checker/work.h"

namespace crowdcheck::checker {

// The state in which the lead has ended a check.
struct Ending {
  Snapshot snapshot;
  StopReason stopped = StopReason::kFinished;
  double seconds = 0;
  int threads = 0;
};

// Carries out the lead's tasks until it ends the check. Throws Dismissed if it ends without a result.
Ending follow(Work& work, int threads, Cluster& cluster);

}  // namespace crowdcheck::checker
