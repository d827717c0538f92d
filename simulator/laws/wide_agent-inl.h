// What a force law's kernel is given: two people and how they lie to each other, for kLanes pairs at once.
#if defined(CROWDCHECK_SIMULATOR_LAWS_WIDE_AGENT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_SIMULATOR_LAWS_WIDE_AGENT_INL_H
#undef CROWDCHECK_SIMULATOR_LAWS_WIDE_AGENT_INL_H
#else
#define CROWDCHECK_SIMULATOR_LAWS_WIDE_AGENT_INL_H
#endif

#include "base/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// The compiler drops the loads of the members that a law does not read.
struct WideAgent {
  Wide2 at;
  Wide2 velocity;
  Wide2 heading;  // e: a unit vector, or zero.
  Wide radius;
  Wide inverse_mass;
  Wide group_extent;  // This and the next are as in SampledPerson. WithGroupExtents applies them, so a law need not.
  Wide repulsion_scale;
};

struct Separation {
  Wide2 offset;  // From the second person to the first.
  Wide2 normal;  // n, the direction of the offset.
  Wide distance;
};

HWY_INLINE Separation separation(const Wide2& first, const Wide2& second) {
  const Wide2 offset = first - second;
  const Wide squared = mul_add(offset.x, offset.x, mul_add(offset.y, offset.y, 1e-20F));
  const Wide inverse = rough_inverse_root(squared);
  return {offset, inverse * offset, squared * inverse};
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
