// wall_gap(p): the room in metres between a person's body and the closest wall. It is negative if they overlap.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct WallGapObservable {
  static constexpr ObservableTraits kTraits = {.name = "wall_gap",
                                               .parameters = {kPersonParameter},
                                               .result = logic::kNumber,
                                               .range = kAnyValue,
                                               .caching = ObservableCaching::kPerState};

  static HWY_INLINE Wide number(const ObservableCall& call) { return gap_to_walls(*call.view().walls, call.body(0)); }
};

CROWDCHECK_ADD_OBSERVABLES(WallGapObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
