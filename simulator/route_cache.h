// Remembers which way routes lead from the cells of a fine grid, so that steering costs a look-up.
//
// The answer is always the one for the centre of the cell, remembered or not, so the cache never changes a run. The
// grid is laid along the scene's own axis and so turns with it.
#pragma once

#include <cstdint>
#include <vector>

#include "simulator/route.h"

namespace crowdcheck {

class RouteCache {
 public:
  // `lasting` says that the route outlives the cache, and so may be remembered by its address.
  const Aim* aim(const Route& route, bool lasting, Vec2 from);

 private:
  struct Entry {
    const Route* route = nullptr;
    const Aim* aim = nullptr;
    int64_t column = 0;
    int64_t row = 0;
  };

  std::vector<Entry> entries_;  // Direct-mapped. It grows while misses keep coming.
  size_t misses_ = 0;
};

}  // namespace crowdcheck
