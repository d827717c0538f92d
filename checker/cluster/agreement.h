// What the ranks have to settle first, since a run depends on the release and the instruction set.
#pragma once

#include <string>
#include <vector>

#include "checker/cluster/cluster.h"

namespace crowdcheck::checker {

// The best instruction set that every rank offers. `offered` has the best first. Throws Error on the lead if there is
// none, or if the ranks are not of one release.
std::string agree_on_instruction_set(Cluster& cluster, const std::string& release,
                                     const std::vector<std::string>& offered);

}  // namespace crowdcheck::checker
