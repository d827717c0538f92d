// group(p), companions(p) and strangers(p): a person's group, the rest of that group, and everyone outside it.

#include <algorithm>

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// The active slots among which all the members of a person's group lie.
HWY_INLINE std::span<const int> slots_around_group(const CrowdState& crowd, int slot) {
  return {std::ranges::lower_bound(crowd.active, slot - crowd[slot].companions_below),
          std::ranges::upper_bound(crowd.active, slot + crowd[slot].companions_above)};
}

HWY_INLINE LaneMask lanes_in_same_group(const Body& a, const Body& b) { return lanes_of(same(a.group, b.group)); }

struct GroupObservable {
  static constexpr ObservableTraits kTraits = {
      .name = "group", .parameters = {kPersonParameter}, .result = logic::kSet | kGroupSort, .needs_groups = true};

  static void members(const ObservableCall& call, logic::SetMembers& out) {
    const CrowdState& crowd = call.crowd();
    const int own = call.slot(0);
    list_members_where(crowd, slots_around_group(crowd, own), out,
                       [&](int slot) HWY_ATTR { return lanes_in_same_group(crowd[own], crowd[slot]); });
  }
};

struct CompanionsObservable {
  static constexpr ObservableTraits kTraits = {
      .name = "companions", .parameters = {kPersonParameter}, .result = logic::kSet | kGroupSort, .needs_groups = true};

  static void members(const ObservableCall& call, logic::SetMembers& out) {
    const CrowdState& crowd = call.crowd();
    const int own = call.slot(0);
    list_members_where(crowd, slots_around_group(crowd, own), out, [&](int slot) HWY_ATTR {
      return slot == own ? 0 : lanes_in_same_group(crowd[own], crowd[slot]);
    });
  }
};

struct StrangersObservable {
  static constexpr ObservableTraits kTraits = {.name = "strangers",
                                               .parameters = {kPersonParameter},
                                               .result = logic::kSet,
                                               .needs_groups = true,
                                               .is_everyone_outside_group = true};

  static void members(const ObservableCall& call, logic::SetMembers& out) {
    const CrowdState& crowd = call.crowd();
    const Body& own = call.body(0);
    list_members_where(crowd, crowd.active, out,
                       [&](int slot) HWY_ATTR { return ~lanes_in_same_group(own, crowd[slot]); });
  }
};

CROWDCHECK_ADD_OBSERVABLES(GroupObservable, CompanionsObservable, StrangersObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
