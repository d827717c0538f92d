// The observables that look among other people, for a large crowd: each searches the grids round the person, so that
// asking it of everyone costs time linear in the crowd.
#pragma once

#include <span>

#include "simulator/neighbours.h"
#include "simulator/walls.h"

namespace crowdcheck {

// Whom a search is among.
struct Among {
  std::span<const LaneMask> members;  // By slot. Empty for everyone,
  bool strangers = false;             // less the person's companions if this is set.
};

class GridMeasures {
 public:
  // The neighbours must have their grids.
  GridMeasures(const CrowdState& crowd, const Neighbours& neighbours) : crowd_(crowd), neighbours_(neighbours) {}

  // Lanes in which the person is absent hold anything.
  [[nodiscard]] Floats nearest(int slot, const Among& among, LaneMask lanes = kAllLanes) const;
  [[nodiscard]] Floats gap(int slot, const Among& among) const;
  [[nodiscard]] Floats time_to_contact(int slot, const Among& among) const;
  [[nodiscard]] Floats count_within(int slot, const Floats& radius) const;  // The person counts too.
  [[nodiscard]] Floats overlap_with_others(int slot, const Walls& walls) const;

 private:
  template <typename Visit>
  void search(int slot, size_t lane, const Among& among, const float& radius, Visit visit) const;

  const CrowdState& crowd_;
  const Neighbours& neighbours_;
};

}  // namespace crowdcheck
