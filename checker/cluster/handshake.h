// The first exchange between the ranks. They must agree on the release and the instruction set, since a run depends on
// both.
#pragma once

#include <string>
#include <vector>

#include "checker/cluster/cluster.h"

namespace crowdcheck::checker {

// Returns the best instruction set that every rank offers. `offered` has the best first. Throws Error on the lead if
// there is none, or if the ranks are not all the same release.
std::string agree_on_instruction_set(Cluster& cluster, const std::string& release,
                                     const std::vector<std::string>& offered);

}  // namespace crowdcheck::checker
