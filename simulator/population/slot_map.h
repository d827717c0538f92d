// Maps people to slots, in a run so long that the slots of those who have left are reused.
//
// A member's number is the slot that they would have if everyone who ever arrives had one throughout. Slots keep the
// order of the members, so sums run in the same order, and the run is the same to the last bit.
#pragma once

#include <algorithm>
#include <vector>

#include "base/lanes.h"

namespace crowdcheck {

struct SlotMap {
  std::vector<int> members;        // The member in each slot, ascending.
  std::vector<int> first_members;  // The first member of each role, and then the total.
  std::vector<LaneMask> arrived;   // For each member, as it was when they lost their slot.
  uint64_t generation = 0;

  [[nodiscard]] bool in_use() const { return !first_members.empty(); }

  // One more slot follows those of the members. It holds someone who is never present, and it is returned for every
  // member who has no slot.
  [[nodiscard]] int slot_of(int member) const {
    const auto found = std::ranges::lower_bound(members, member);
    return static_cast<int>((found != members.end() && *found == member ? found : members.end()) - members.begin());
  }
};

}  // namespace crowdcheck
