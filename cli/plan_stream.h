// crowdcheck plan --stream: one line of advice for each line of standard input.
#pragma once

#include "planner/situation.h"

namespace crowdcheck::cli {

// Returns at the end of the input. Throws Error for constraints that are wrong whoever is in view, and if the
// input cannot be read or the output written.
void answer_stream(const Scene& place, const planner::Constraints& constraints, const planner::Options& options,
                   bool warn_unfamiliar);

}  // namespace crowdcheck::cli
