// The quantities behind the observables, on all lanes. Where a person is absent, a result is meaningless.
#if defined(CROWDCHECK_MODELS_MEASURES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_MODELS_MEASURES_INL_H
#undef CROWDCHECK_MODELS_MEASURES_INL_H
#else
#define CROWDCHECK_MODELS_MEASURES_INL_H
#endif

#include <limits>

#include "base/wide_math-inl.h"
#include "models/crowd_observer.h"
#include "models/grid_measures.h"
#include "simulator/geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

inline constexpr float kInfinity = std::numeric_limits<float>::infinity();

// A person, the centroid of a group, or a point.
struct Spot {
  Wide2 at;
  Wide2 velocity;
  LaneMask defined;
};

HWY_INLINE Spot spot_of(const Body& body) { return {load(body.at), load(body.velocity), body.present}; }

HWY_INLINE Wide head_count(const logic::Members& set) {
  Wide count = 0.0F;
  for (const LaneMask lanes : set.lanes) count = count + only(widen(lanes), 1.0F);
  return count;
}

// Summed in double precision, where the order of the members makes no difference that a float can show.
template <Floats2 Body::*kField>
HWY_INLINE Wide2 mean_of(const CrowdState& crowd, const logic::Members& set, const Wide& count) {
  Numbers x = {};
  Numbers y = {};
  Floats2 values;
  for (size_t k = 0; k < set.who.size(); ++k) {
    store(only(widen(set.lanes[k]), load(crowd[set.who[k]].*kField)), values);
    for (size_t lane = 0; lane < kLanes; ++lane) x[lane] += values.x[lane];
    for (size_t lane = 0; lane < kLanes; ++lane) y[lane] += values.y[lane];
  }
  for (size_t lane = 0; lane < kLanes; ++lane) values.set(lane, {x[lane], y[lane]});
  return {Wide(values.x) / max(count, 1.0F), Wide(values.y) / max(count, 1.0F)};
}

HWY_INLINE Spot centroid(const CrowdState& crowd, const logic::Members& set) {
  const Wide count = head_count(set);
  return {mean_of<&Body::at>(crowd, set, count), mean_of<&Body::velocity>(crowd, set, count), lanes_of(count > 0.0F)};
}

HWY_INLINE Wide spread(const CrowdState& crowd, const logic::Members& set) {
  const Wide2 centre = mean_of<&Body::at>(crowd, set, head_count(set));
  Wide most = 0.0F;
  for (size_t k = 0; k < set.who.size(); ++k) {
    const Wide2 offset = load(crowd[set.who[k]].at) - centre;
    most = max(most, only(widen(set.lanes[k]), dot(offset, offset)));
  }
  return sqrt(most);
}

HWY_INLINE Wide squared_distance(const Body& a, const Body& b) {
  const Wide2 offset = load(a.at) - load(b.at);
  return dot(offset, offset);
}

HWY_INLINE Wide gap_between(const Body& a, const Body& b) {
  return sqrt(squared_distance(a, b)) - (Wide(a.radius) + b.radius);
}

// The first root of |offset + t * closing| = the sum of the radii; 0 if they touch already.
HWY_INLINE Wide time_to_contact(const Body& a, const Body& b) {
  const Wide2 offset = load(a.at) - load(b.at);
  const Wide2 closing = load(a.velocity) - load(b.velocity);
  const Wide radii = Wide(a.radius) + b.radius;
  const Wide excess = dot(offset, offset) - radii * radii;
  const Wide approach = -dot(offset, closing);
  const Wide miss = cross(offset, closing);
  const Wide discriminant = dot(closing, closing) * radii * radii - miss * miss;
  const WideMask meets = (approach > 0.0F) & (discriminant >= 0.0F);
  return only(excess > 0.0F, choose(meets, excess / (approach + sqrt(abs(discriminant))), kInfinity));
}

// The least of a quantity between one person and the others of a set.
template <Wide (*kBetween)(const Body&, const Body&)>
HWY_INLINE Wide least_over(const CrowdState& crowd, int slot, const logic::Members& set) {
  Wide least = kInfinity;
  for (size_t k = 0; k < set.who.size(); ++k) {
    if (set.who[k] != slot)
      least = choose(widen(set.lanes[k]), min(least, kBetween(crowd[slot], crowd[set.who[k]])), least);
  }
  return least;
}

// The distance to the closest of all the others, which the search for neighbours has already found.
HWY_INLINE Wide nearest_of_all(const CrowdView& view, int slot) {
  if ((*view.crowd)[slot].present == 0) return kInfinity;
  const Neighbours& neighbours = *view.neighbours;
  const Wide nearest = sqrt(neighbours.nearest_squared[neighbours.rank[static_cast<size_t>(slot)]]);
  if (!neighbours.gridded) return choose(nearest < kBeyondAnyone, nearest, kInfinity);
  const WideMask lonely = nearest >= neighbours.reach;
  if ((lanes_of(lonely) & (*view.crowd)[slot].present) == 0) return nearest;
  return choose(lonely, GridMeasures(*view.crowd, neighbours).nearest(slot, {}, lanes_of(lonely)), nearest);
}

// As least_over, among everyone or among a person's strangers, with no need to list them first.
template <Wide (*kBetween)(const Body&, const Body&)>
HWY_INLINE Wide least_over_all(const CrowdState& crowd, int slot, bool strangers) {
  const Body& body = crowd[slot];
  Wide least = kInfinity;
  for (const int other : crowd.active) {
    if (other == slot) continue;
    WideMask counts = widen(crowd[other].present);
    if (strangers) counts = counts & !same(body.group, crowd[other].group);
    least = choose(counts, min(least, kBetween(body, crowd[other])), least);
  }
  return least;
}

HWY_INLINE Wide wall_gap(const Walls& walls, const Body& body) {
  Wide least = kInfinity;
  if (walls.all().size() <= Walls::kFew) {
    for (const Wall& wall : walls.all()) {
      least = min(least, norm(offset_from_segment(wall.a, wall.b, load(body.at))) - static_cast<float>(wall.radius));
    }
  } else {
    Floats clearances = {};
    for (const size_t lane : EachLane(body.present))
      clearances[lane] = static_cast<float>(walls.clearance(body.at.get(lane)));
    least = clearances;
  }
  return least - body.radius;
}

// The person counts too.
HWY_INLINE Wide count_within(const CrowdState& crowd, int slot, const Wide& radius) {
  Wide count = 0.0F;
  for (const int other : crowd.active) {
    const WideMask within = squared_distance(crowd[slot], crowd[other]) <= radius * radius;
    count = count + only(within & widen(crowd[other].present), 1.0F);
  }
  return count;
}

// How deep the walls press into a body, summed.
HWY_INLINE Wide overlap_with_walls(const Walls& walls, const Body& body) {
  Floats total = {};
  for (const size_t lane : EachLane(body.present & lanes_of(wall_gap(walls, body) < 0.0F))) {
    total[lane] = static_cast<float>(walls.total_overlap({body.at.get(lane), body.radius[lane]}));
  }
  return total;
}

// The same for other people. Two bodies that overlap through a wall do not touch.
HWY_INLINE Wide overlap_with_others(const CrowdState& crowd, const Walls& walls, int slot) {
  const Body& body = crowd[slot];
  Wide total = 0.0F;
  for (const int other : crowd.active) {
    const Wide radii = Wide(body.radius) + crowd[other].radius;
    LaneMask touching =
        other == slot ? 0 : body.present & lanes_of(squared_distance(body, crowd[other]) < radii * radii);
    if (touching == 0) continue;
    for (const size_t lane : EachLane(touching)) {
      if (walls.separate(body.at.get(lane), crowd[other].at.get(lane))) touching ^= lane_bit(lane);
    }
    total = total + only(widen(touching), max(-gap_between(body, crowd[other]), 0.0F));
  }
  return total;
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
