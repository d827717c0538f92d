// density(zone) and density(p, r): the people per square metre in a zone, or within r metres of a person, who is
// counted too. The radius defaults to 1 m, and the density is undefined unless it is positive.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct ZoneDensityObservable {
  static constexpr ObservableTraits kTraits = {.name = "density",
                                               .parameters = {kZoneParameter},
                                               .result = logic::kNumber,
                                               .range = kNonNegativeValue,
                                               .caching = ObservableCaching::kPerState,
                                               .is_about_members = true};

  static HWY_INLINE Wide number(const ObservableCall& call) { return head_count(call.members(0)); }

  static Rescaling rescaling(const ObservableCall& call) {
    return {.divisor = call.context.zone_areas[static_cast<size_t>(call.context.index_of(call.term.arguments[0]))]};
  }
};

struct LocalDensityObservable {
  static constexpr ObservableTraits kTraits = {.name = "density",
                                               .parameters = {kPersonParameter, kNumberParameter.optional()},
                                               .result = logic::kNumber,
                                               .range = kNonNegativeValue,
                                               .caching = ObservableCaching::kPerState};

  static HWY_INLINE Wide number(const ObservableCall& call) {
    const Wide radius = call.has(1) ? call.number(1) : 1.0F;
    return defined_in(lanes_of(radius > 0.0F), count_within(call, radius) / (kPi * radius * radius));
  }

 private:
  static HWY_INLINE Wide count_within(const ObservableCall& call, const Wide& radius) {
    if (call.context.has_cell_grids()) {
      Floats radii;
      store(radius, radii);
      return call.context.grid_search().count_within(call.slot(0), radii);
    }
    const CrowdState& crowd = call.crowd();
    const Body& body = call.body(0);
    Wide count = 0.0F;
    for (const int other : crowd.active) {
      const WideMask within = squared_distance(body, crowd[other]) <= radius * radius;
      count = count + zero_unless(within & mask_of_lanes(crowd[other].present), 1.0F);
    }
    return count;
  }
};

CROWDCHECK_ADD_OBSERVABLES(ZoneDensityObservable, LocalDensityObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
