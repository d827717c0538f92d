// How the ranks on one machine share its cores.
#pragma once

#include <string>

#include "checker/cluster/cluster.h"

namespace crowdcheck::cli {

std::string host_name();

// The threads that this rank should have: each core that it may run on counts as one, divided by the ranks that may.
// All ranks call it together. The lead warns if mpirun has bound the ranks so that cores stand idle.
int share_cores(checker::Cluster& cluster, int rank);

}  // namespace crowdcheck::cli
