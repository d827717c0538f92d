// Divides the cores of each machine among the ranks that run on it.
#pragma once

#include <string>

#include "checker/cluster/cluster.h"

namespace crowdcheck::cli {

std::string host_name();

// Returns the number of threads that this rank should have. Each core that it may run on counts as one, divided by the
// number of ranks that may run there. All ranks call it together. Rank 0 warns if mpirun has bound the ranks so that
// cores stand idle.
int share_cores(checker::Cluster& cluster, int rank);

}  // namespace crowdcheck::cli
