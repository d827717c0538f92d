// dist(a, b): the distance in metres between two people, centroids of groups, objects, points or zones. The distance to
// a zone is 0 inside it.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct DistanceObservable {
  static constexpr ObservableParameter kPlaceParameter = {
      logic::kMember | kGroupSort | kZoneSort | kPointSort | kObjectSort, "a person, group, zone, object or point"};
  static constexpr ObservableTraits kTraits = {.name = "dist",
                                               .parameters = {kPlaceParameter, kPlaceParameter},
                                               .result = logic::kNumber,
                                               .range = kNonNegativeValue,
                                               .caching = ObservableCaching::kNone};

  static HWY_INLINE Wide number(const ObservableCall& call) {
    const Shape* const first_zone = call.zone(0);
    const Shape* const second_zone = call.zone(1);
    if (first_zone != nullptr && second_zone != nullptr) return static_cast<float>(distance(*first_zone, *second_zone));
    const MovingPoint from = call.point(first_zone != nullptr ? 1 : 0);
    if (const Shape* zone = first_zone != nullptr ? first_zone : second_zone)
      return defined_in(from.defined, distance_to(*zone, from.position));
    const MovingPoint to = call.point(1);
    return defined_in(from.defined & to.defined, norm(from.position - to.position));
  }
};

CROWDCHECK_ADD_OBSERVABLES(DistanceObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
