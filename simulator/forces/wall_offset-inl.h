// Where a point lies relative to a wall segment, on all lanes.
#if defined(CROWDCHECK_SIMULATOR_FORCES_WALL_OFFSET_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_SIMULATOR_FORCES_WALL_OFFSET_INL_H
#undef CROWDCHECK_SIMULATOR_FORCES_WALL_OFFSET_INL_H
#else
#define CROWDCHECK_SIMULATOR_FORCES_WALL_OFFSET_INL_H
#endif

#include "base/wide-inl.h"
#include "simulator/motion_state.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct WallOffset {
  Wide2 span;
  Wide2 from_start;
  Wide fraction;          // How far along the segment the point lies: 0 at its start, 1 at its end.
  Wide2 offset;           // From the closest point of the segment to the point.
  Wide distance_squared;  // The squared length of the offset.

  HWY_INLINE WallOffset(const KernelWall& wall, const Wide2& point)
      : span{wall.span_x, wall.span_y},
        from_start(point - Wide2{wall.x, wall.y}),
        fraction(dot(from_start, span) * wall.inverse_length_squared),
        offset(mul_add(-clamp(fraction, 0.0F, 1.0F), span, from_start)),
        distance_squared(dot(offset, offset)) {}

  // The vector form of WallSegment::faces.
  [[nodiscard]] HWY_INLINE WideMask faces(const KernelWall& wall) const {
    const WideMask at_start = fraction <= 0.0F;
    const WideMask start_counts = dot(from_start, {wall.incoming_x, wall.incoming_y}) >= 0.0F;
    return (at_start & start_counts) | ((!at_start) & (fraction < wall.max_fraction));
  }
};

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
