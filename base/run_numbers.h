// Which run each lane holds.
#pragma once

#include <numeric>

#include "base/lanes.h"

namespace crowdcheck {

struct RunNumbers : std::array<uint64_t, kLanes> {
  // Run first + k in lane k. Any lane can then be given another.
  RunNumbers(uint64_t first) : array() { std::iota(begin(), end(), first); }
};

}  // namespace crowdcheck
