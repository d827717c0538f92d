// among(p, s): whether a person is a member of a set.

#include <algorithm>

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct AmongObservable {
  static constexpr ObservableTraits kTraits = {
      .name = "among", .parameters = {kPersonParameter, kSetParameter}, .result = logic::kTruth};

  static HWY_INLINE LaneMask truth(const ObservableCall& call) {
    const int slot = call.slot(0);
    const logic::SetMembers& set = call.members(1);
    const auto found = std::ranges::lower_bound(set.ids, slot);
    return found != set.ids.end() && *found == slot ? set.lanes[static_cast<size_t>(found - set.ids.begin())] : 0;
  }
};

CROWDCHECK_ADD_OBSERVABLES(AmongObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
