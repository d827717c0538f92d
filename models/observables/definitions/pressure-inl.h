// pressure(p): the sum of the magnitudes of the compression forces on a person's body, in newtons. It is the contact
// stiffness times the total overlap with walls and other bodies, unless a recording has the pressures themselves.

#include "models/observables/definition-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct PressureObservable {
  static constexpr ObservableTraits kTraits = {.name = "pressure",
                                               .parameters = {kPersonParameter},
                                               .result = logic::kNumber,
                                               .range = kNonNegativeValue,
                                               .caching = ObservableCaching::kPerState};

  static HWY_INLINE Wide number(const ObservableCall& call) { return newtons_on(call.context, call.slot(0)); }

  static Floats newtons_on(const ObserverContext& context, int slot) {
    const CrowdView& view = context.view;
    if (view.pressures != nullptr) return (*view.pressures)[static_cast<size_t>(slot)];
    const Wide with_others = context.has_cell_grids() ? context.grid_search().overlap_with_others(slot, *view.walls)
                                                      : overlap_with_others(*view.crowd, *view.walls, slot);
    const Wide with_walls = overlap_with_walls(*view.walls, (*view.crowd)[slot]);
    Floats newtons;
    store(static_cast<float>(view.stiffness) * (with_walls + with_others), newtons);
    return newtons;
  }

 private:
  static HWY_INLINE Wide overlap_with_walls(const Walls& walls, const Body& body) {
    Floats total = {};
    for (const size_t lane : EachLane(body.present & lanes_of(gap_to_walls(walls, body) < 0.0F))) {
      total[lane] = static_cast<float>(walls.total_overlap({body.at.get(lane), body.radius[lane]}));
    }
    return total;
  }

  // Two bodies that overlap through a wall do not touch.
  static HWY_INLINE Wide overlap_with_others(const CrowdState& crowd, const Walls& walls, int slot) {
    const Body& body = crowd[slot];
    Wide total = 0.0F;
    for (const int other : crowd.active) {
      const Wide radii = Wide(body.radius) + crowd[other].radius;
      LaneMask touching =
          other == slot ? 0 : body.present & lanes_of(squared_distance(body, crowd[other]) < radii * radii);
      if (touching == 0) continue;
      for (const size_t lane : EachLane(touching)) {
        if (walls.is_line_of_sight_blocked(body.at.get(lane), crowd[other].at.get(lane))) touching ^= lane_bit(lane);
      }
      total = total + zero_unless(mask_of_lanes(touching), max(-gap_between(body, crowd[other]), 0.0F));
    }
    return total;
  }
};

CROWDCHECK_ADD_OBSERVABLES(PressureObservable);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
