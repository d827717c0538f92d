// Who is in which slot, in a run so long that those who have left give up their slots.
//
// A member's number is the slot that they would have if everyone who ever arrives had one throughout. Slots keep the
// order of the members, so sums run in the same order, and the run is the same to the last bit.
#pragma once

#include <algorithm>
#include <vector>

#include "base/lanes.h"

namespace crowdcheck {

struct Roster {
  std::vector<int> members;        // By slot, ascending.
  std::vector<int> first_members;  // For each role, and the end of the last.
  std::vector<LaneMask> arrived;   // By member, as it was when they lost their slot.
  uint64_t changes = 0;

  [[nodiscard]] bool in_use() const { return !first_members.empty(); }

  // After those of the members comes one slot more, of someone who is never there. It stands for all who have none.
  [[nodiscard]] int slot_of(int member) const {
    const auto found = std::ranges::lower_bound(members, member);
    return static_cast<int>((found != members.end() && *found == member ? found : members.end()) - members.begin());
  }
};

}  // namespace crowdcheck
