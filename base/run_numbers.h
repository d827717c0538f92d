// The number of the run that each lane of a batch holds.
#pragma once

#include <numeric>

#include "base/lanes.h"

namespace crowdcheck {

struct RunNumbers : std::array<uint64_t, kLanes> {
  // Puts run first + k in lane k. Any lane can then be given another run.
  RunNumbers(uint64_t first) : array() { std::iota(begin(), end(), first); }
};

}  // namespace crowdcheck
