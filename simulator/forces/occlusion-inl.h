// Whether a wall stands between two people, on all lanes. It reads the lists that add_wall_forces makes.
#if defined(CROWDCHECK_SIMULATOR_FORCES_OCCLUSION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_SIMULATOR_FORCES_OCCLUSION_INL_H
#undef CROWDCHECK_SIMULATOR_FORCES_OCCLUSION_INL_H
#else
#define CROWDCHECK_SIMULATOR_FORCES_OCCLUSION_INL_H
#endif

#include "simulator/geometry/wide_geometry-inl.h"
#include "simulator/motion_state.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// The lanes in which a wall stands between two people who are within the law's reach of each other.
HWY_INLINE LaneMask occluded_lanes(const MotionState& motion, int first, int second) {
  const std::vector<WallSides>& others = motion.occluding_walls[static_cast<size_t>(second)];
  auto other = others.begin();
  LaneMask lanes = 0;
  for (const WallSides& own : motion.occluding_walls[static_cast<size_t>(first)]) {
    while (other != others.end() && other->wall < own.wall) ++other;
    if (other == others.end()) break;
    if (other->wall != own.wall || ((own.left & other->right) | (own.right & other->left)) == 0) continue;
    const WallSegment& wall = motion.site->walls()[own.wall];
    lanes |= lanes_of(blocks_line_of_sight(wall, load(motion.crowd[first].at), load(motion.crowd[second].at)));
  }
  return lanes;
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
