// Who is near whom at one state. One pass over the pairs serves both the forces and the `nearest` observable.
#pragma once

#include <span>
#include <vector>

#include "simulator/crowd_state.h"

namespace crowdcheck {

struct Neighbours {
  // By rank in CrowdState::active.
  std::vector<Floats2> at;
  std::vector<Floats> nearest_squared;  // The squared distance to the closest other person.
  std::vector<size_t> starts;           // Of each one's part of `later`, and the end of the last.

  std::vector<int> later;    // Slots above one's own that are within reach in some lane.
  std::vector<size_t> rank;  // By slot.

  [[nodiscard]] std::span<const int> after(size_t own_rank) const {
    return std::span(later).subspan(starts[own_rank], starts[own_rank + 1] - starts[own_rank]);
  }
};

void find_neighbours(const CrowdState& crowd, float reach, Neighbours& out);

}  // namespace crowdcheck
