// The geometry of potential_geometry.h on vectors. The two files share only constants, so one can test the other.
#if defined(CROWDCHECK_SIMULATOR_LAWS_POTENTIAL_GEOMETRY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_SIMULATOR_LAWS_POTENTIAL_GEOMETRY_INL_H
#undef CROWDCHECK_SIMULATOR_LAWS_POTENTIAL_GEOMETRY_INL_H
#else
#define CROWDCHECK_SIMULATOR_LAWS_POTENTIAL_GEOMETRY_INL_H
#endif

#include "simulator/laws/potential_geometry.h"
#include "simulator/laws/wide_agent-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// The gradient of b is scale * normals / 4.
struct WideEllipse {
  Wide minor;     // b, the semi-minor axis.
  Wide scale;     // The sum of the distances from the two foci, over b.
  Wide2 normals;  // The sum of the directions from the two foci.
};

HWY_INLINE WideEllipse stride_ellipse(const WideAgent& other, const Separation& apart) {
  const Wide2 stride = (static_cast<float>(kStrideSeconds) * norm(other.velocity)) * other.heading;
  const Separation next = separation(apart.offset, stride);
  const Wide sum = apart.distance + next.distance;
  const Wide minor_squared = max(0.25F * (sum * sum - dot(stride, stride)), static_cast<float>(kMinSemiMinorSquared));
  const Wide inverse_minor = inverse_root(minor_squared);
  return {minor_squared * inverse_minor, sum * inverse_minor, apart.normal + next.normal};
}

HWY_INLINE WideMask in_view(const WideAgent& self, const Separation& apart) {
  return -dot(self.heading, apart.normal) >= static_cast<float>(kCosineOfView);
}

// The direction in which the other's potential points. Someone with no heading faces everyone.
HWY_INLINE Wide2 facing(const WideAgent& other, const Separation& apart) {
  return choose(dot(other.heading, other.heading) > 0.0F, other.heading, apart.normal);
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
