// size(s): the number of members of a set.
// spread(s): the distance in metres from the set's centroid to its farthest member, or 0 if the set is empty.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct SizeObservable {
  static constexpr ObservableTraits kTraits = {.name = "size",
                                               .parameters = {kSetParameter},
                                               .result = logic::kNumber,
                                               .range = kNonNegativeValue,
                                               .caching = ObservableCaching::kNone,
                                               .is_about_members = true};

  static HWY_INLINE Wide number(const ObservableCall& call) { return head_count(call.members(0)); }
};

struct SpreadObservable {
  static constexpr ObservableTraits kTraits = {.name = "spread",
                                               .parameters = {kSetParameter},
                                               .result = logic::kNumber,
                                               .range = kNonNegativeValue,
                                               .caching = ObservableCaching::kPerState,
                                               .is_about_members = true};

  static HWY_INLINE Wide number(const ObservableCall& call) {
    const logic::SetMembers& set = call.members(0);
    const Wide2 centre = mean_of<&Body::at>(call.crowd(), set, head_count(set));
    Wide farthest_squared = 0.0F;
    for (size_t k = 0; k < set.ids.size(); ++k) {
      const Wide2 offset = load(call.crowd()[set.ids[k]].at) - centre;
      farthest_squared = max(farthest_squared, zero_unless(mask_of_lanes(set.lanes[k]), dot(offset, offset)));
    }
    return sqrt(farthest_squared);
  }
};

CROWDCHECK_ADD_OBSERVABLES(SizeObservable, SpreadObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
