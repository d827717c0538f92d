// nearest(p, s) and gap(p, s): the distance in metres from a person to the closest other member of a set, from centre
// to centre and from body to body. The set defaults to everyone. Both are infinite if it has nobody else.

#include "models/observables/definition-inl.h"
#include "models/observables/least_over_others-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct NearestObservable {
  static constexpr ObservableTraits kTraits = {.name = "nearest",
                                               .parameters = {kPersonParameter, kSetParameter.optional()},
                                               .result = logic::kNumber,
                                               .range = kNonNegativeValue,
                                               .caching = ObservableCaching::kPerState};

  static HWY_INLINE Wide number(const ObservableCall& call) {
    const LeastOverOthers others(call);
    if (others.prefers_grids()) return call.context.grid_search().nearest(call.slot(0), others.grid_filter());
    return sqrt(others.scan<squared_distance>());
  }

  // The neighbour search has already found the closest of all the others.
  static bool has_shortcut(const ObservableCall& call) { return !call.has(1) && call.view().neighbours != nullptr; }

  static HWY_INLINE Wide shortcut(const ObservableCall& call) {
    const int slot = call.slot(0);
    const LaneMask present = call.crowd()[slot].present;
    if (present == 0) return kInfinity;
    const NeighbourList& neighbours = *call.view().neighbours;
    const Wide nearest = sqrt(neighbours.nearest_squared[neighbours.rank[static_cast<size_t>(slot)]]);
    if (!neighbours.uses_cell_grids) return choose(nearest < kAbsentDistance, nearest, kInfinity);
    // With cell grids, that search looked no farther than its reach.
    const WideMask isolated = nearest >= neighbours.reach;
    if ((lanes_of(isolated) & present) == 0) return nearest;
    return choose(isolated, call.context.grid_search().nearest(slot, {}, lanes_of(isolated)), nearest);
  }

  static double pairwise(const RelativeMotion& pair) { return norm(pair.offset); }
};

// If everyone has the same radius, the closest centre is also the closest body, which saves a square root for each
// pair.
struct GapObservable {
  static constexpr ObservableTraits kTraits = {.name = "gap",
                                               .parameters = {kPersonParameter, kSetParameter.optional()},
                                               .result = logic::kNumber,
                                               .range = kAnyValue,
                                               .caching = ObservableCaching::kPerState};

  static HWY_INLINE Wide number(const ObservableCall& call) {
    const LeastOverOthers others(call);
    if (others.prefers_grids()) return call.context.grid_search().gap(call.slot(0), others.grid_filter());
    if (call.crowd().common_radius == 0) return others.scan<gap_between>();
    return sqrt(others.scan<squared_distance>()) - 2 * call.crowd().common_radius;
  }

  static bool has_shortcut(const ObservableCall& call) {
    return call.crowd().common_radius > 0 && NearestObservable::has_shortcut(call);
  }

  static HWY_INLINE Wide shortcut(const ObservableCall& call) {
    return NearestObservable::shortcut(call) - 2 * call.crowd().common_radius;
  }

  static double pairwise(const RelativeMotion& pair) { return norm(pair.offset) - pair.sum_of_radii; }
};

CROWDCHECK_ADD_OBSERVABLES(NearestObservable, GapObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
