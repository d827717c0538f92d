// inside(w, zone): whether a person's centre, or a group's centroid, is in a zone or on its outline.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct InsideObservable {
  static constexpr ObservableTraits kTraits = {
      .name = "inside", .parameters = {kPersonOrGroupParameter, kZoneParameter}, .result = logic::kTruth};

  static HWY_INLINE LaneMask truth(const ObservableCall& call) {
    const MovingPoint point = call.point(0);
    return point.defined & lanes_of(contains(*call.zone(1), point.position));
  }
};

CROWDCHECK_ADD_OBSERVABLES(InsideObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
