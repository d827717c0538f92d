// The geometry of bodies and of sets of people that several observables share, on all lanes at once. Lengths are in
// metres. A result is meaningless in a lane in which one of its people is absent.
#if defined(CROWDCHECK_MODELS_OBSERVABLES_BODY_GEOMETRY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_MODELS_OBSERVABLES_BODY_GEOMETRY_INL_H
#undef CROWDCHECK_MODELS_OBSERVABLES_BODY_GEOMETRY_INL_H
#else
#define CROWDCHECK_MODELS_OBSERVABLES_BODY_GEOMETRY_INL_H
#endif

#include <limits>

#include "base/wide_math-inl.h"
#include "logic/state.h"
#include "simulator/crowd_state.h"
#include "simulator/geometry/wide_geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

inline constexpr float kInfinity = std::numeric_limits<float>::infinity();

// The position and velocity of a person, the centroid of a group, an object or a fixed point.
struct MovingPoint {
  Wide2 position;
  Wide2 velocity;
  LaneMask defined;  // The lanes in which it exists.
};

// The value in the given lanes, and NaN, which formulas take for "undefined", in the others.
HWY_INLINE Wide defined_in(LaneMask lanes, const Wide& value) {
  return choose(mask_of_lanes(lanes), value, std::numeric_limits<float>::quiet_NaN());
}

HWY_INLINE Wide head_count(const logic::SetMembers& set) {
  Wide count = 0.0F;
  for (const LaneMask lanes : set.lanes) count = count + zero_unless(mask_of_lanes(lanes), 1.0F);
  return count;
}

// The mean of a field over a set of `count` people. The sum is taken in double precision, so that the order of the
// members makes no difference that a float can show.
template <Floats2 Body::*kField>
HWY_INLINE Wide2 mean_of(const CrowdState& crowd, const logic::SetMembers& set, const Wide& count) {
  Numbers x = {};
  Numbers y = {};
  Floats2 values;
  for (size_t k = 0; k < set.ids.size(); ++k) {
    store(zero_unless(mask_of_lanes(set.lanes[k]), load(crowd[set.ids[k]].*kField)), values);
    for (size_t lane = 0; lane < kLanes; ++lane) x[lane] += values.x[lane];
    for (size_t lane = 0; lane < kLanes; ++lane) y[lane] += values.y[lane];
  }
  for (size_t lane = 0; lane < kLanes; ++lane) values.set(lane, {x[lane], y[lane]});
  return {Wide(values.x) / max(count, 1.0F), Wide(values.y) / max(count, 1.0F)};
}

HWY_INLINE MovingPoint centroid(const CrowdState& crowd, const logic::SetMembers& set) {
  const Wide count = head_count(set);
  return {mean_of<&Body::at>(crowd, set, count), mean_of<&Body::velocity>(crowd, set, count), lanes_of(count > 0.0F)};
}

HWY_INLINE Wide squared_distance(const Body& a, const Body& b) {
  const Wide2 offset = load(a.at) - load(b.at);
  return dot(offset, offset);
}

// The room between two bodies, which is negative if they overlap.
HWY_INLINE Wide gap_between(const Body& a, const Body& b) {
  return sqrt(squared_distance(a, b)) - (Wide(a.radius) + b.radius);
}

// The room between a body and the closest wall, which is negative if they overlap.
HWY_INLINE Wide gap_to_walls(const Walls& walls, const Body& body) {
  Wide least = kInfinity;
  if (walls.all().size() <= Walls::kLinearSearchLimit) {
    for (const WallSegment& wall : walls.all()) {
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

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
