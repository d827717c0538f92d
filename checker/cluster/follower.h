// The part of a check that falls to every rank but the lead.
#pragma once

#include "checker/cluster/cluster.h"
#include "checker/cluster/wire.h"

namespace crowdcheck::checker {

// Carries out the lead's tasks until it ends the check. Throws Dismissed if it ends without a result.
Ending follow(Work& work, int threads, Cluster& cluster);

}  // namespace crowdcheck::checker
