// The main loop of a check on every rank but the lead.
#pragma once

#include "checker/cluster/cluster.h"
#include "checker/scheduling/check_state.h"

namespace crowdcheck::checker {

// The state in which the lead has ended a check. It is sent to the followers, so that all return the same summary.
struct FinalState {
  CheckSnapshot snapshot;
  StopReason stopped = StopReason::kFinished;
  double seconds = 0;
  int threads = 0;
};

// Executes the lead's tasks until the lead ends the check. Throws LeadExited if the lead exits without a result.
FinalState run_follower(CheckState& check_state, int threads, Cluster& cluster);

}  // namespace crowdcheck::checker
