// The two loops that apply a force law to a crowd. Each is a template on the law's kernel, so that the equations are
// inlined. Across the lanes, a vector holds one pair of people in sixteen runs. On a cell grid, it holds sixteen
// neighbouring people of one run, each paired with the same other person.
#if defined(CROWDCHECK_SIMULATOR_LAWS_LOOPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_SIMULATOR_LAWS_LOOPS_INL_H
#undef CROWDCHECK_SIMULATOR_LAWS_LOOPS_INL_H
#else
#define CROWDCHECK_SIMULATOR_LAWS_LOOPS_INL_H
#endif

#include "simulator/forces/grid_lane.h"
#include "simulator/forces/pair_batch.h"
#include "simulator/geometry/wide_geometry-inl.h"
#include "simulator/laws/wide_agent-inl.h"
#include "simulator/motion_state.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

HWY_INLINE WideAgent load_agent(const Body& body, const DriveState& drive) {
  return {load(body.at),      load(body.velocity), load(drive.heading),  body.radius,
          drive.inverse_mass, drive.group_extent,  drive.repulsion_scale};
}

template <typename Kernel>
HWY_NOINLINE void apply_across_lanes(MotionState& motion, const Kernel kernel, const PairBatch& batch) {
  const Body* const bodies = motion.crowd.bodies.data();
  DriveState* const drives = motion.drives.data();
  const size_t count = batch.count;
  for (size_t k = 0; k < count; ++k) {
    const auto [i, j, in_sight] = batch.pairs[k];
    const WideAgent self = load_agent(bodies[i], drives[i]);
    const WideAgent other = load_agent(bodies[j], drives[j]);
    Wide2 on_self = load(drives[i].acceleration);
    Wide2 on_other = load(drives[j].acceleration);
    kernel.add(self, other, {self.at - other.at, load(batch.normals[k]), batch.distances[k]},
               mask_of_lanes(in_sight) & !same(bodies[i].group, bodies[j].group), on_self, on_other);
    store(on_self, drives[i].acceleration);
    store(on_other, drives[j].acceleration);
  }
}

HWY_INLINE Wide load_consecutive(const float* from) { return load_unaligned(from); }
HWY_INLINE Wide load_repeated(const float* from) { return *from; }

template <Wide (*kLoad)(const float*)>
HWY_INLINE WideAgent load_agent(const GridLane& lane, size_t place) {
  return {{kLoad(lane.grid().x() + place), kLoad(lane.grid().y() + place)},
          {kLoad(lane.column(kVelocityX) + place), kLoad(lane.column(kVelocityY) + place)},
          {kLoad(lane.column(kHeadingX) + place), kLoad(lane.column(kHeadingY) + place)},
          kLoad(lane.column(kRadius) + place),
          kLoad(lane.column(kInverseMass) + place),
          kLoad(lane.column(kGroupExtent) + place),
          kLoad(lane.column(kRepulsionScale) + place)};
}

// Returns the accelerations of the people of one block, and lists those of their pairs that may come to touch.
template <typename Kernel>
HWY_INLINE Wide2 sum_over_block(MotionState& motion, GridLane& lane, const CellGrid::GridBlock& block,
                                const Kernel& kernel) {
  const WideAgent self = load_agent<load_consecutive>(lane, block.members.first);
  const WideWords group = as_words(load_consecutive(lane.column(kGroup) + block.members.first));
  const Wide contact_reach = motion.contact_reach;
  const std::span<const int> walls = motion.grid_occluding_walls;
  const std::span<const uint32_t> places = lane.places_near(block);
  LaneMask* const touches = motion.grid_contact_masks.data();
  Wide2 total = {0.0F, 0.0F};
  Wide2 unused = total;
  for (size_t k = 0; k < places.size(); ++k) {
    const WideAgent other = load_agent<load_repeated>(lane, places[k]);
    const Separation apart = separation(self.at, other.at);
    WideMask felt = !same(group, as_words(load_repeated(lane.column(kGroup) + places[k])));
    WideMask touching = apart.distance < contact_reach;
    for (const int wall : walls) {
      const WideMask in_sight = !blocks_line_of_sight(motion.site->walls()[wall], self.at, other.at);
      felt = felt & in_sight;
      touching = touching & in_sight;
    }
    touches[k] = lanes_of(touching);
    kernel.add(self, other, apart, felt, total, unused);
  }
  // A pair is listed by the one who comes first in the grid.
  for (size_t k = places.size(); k-- > 0 && places[k] > block.members.first;) {
    const LaneMask which = touches[k] & first_lanes(std::min(places[k], block.members.end) - block.members.first);
    if (which != 0) lane.list_close_pairs(block.members, places[k], which);
  }
  return total;
}

template <typename Kernel>
HWY_NOINLINE void apply_on_cell_grid(MotionState& motion, const Kernel kernel, GridLane& lane) {
  const std::span<std::array<float, 2>> results = lane.accelerations();
  for (const CellGrid::GridBlock& block : lane.grid().blocks()) {
    lane.list_occluding_walls(block);
    Floats2 accelerations;
    store(sum_over_block(motion, lane, block, kernel), accelerations);
    for (uint32_t place = block.members.first; place < block.members.end; ++place) {
      results[lane.grid().ranks()[place]] = {accelerations.x[place - block.members.first],
                                             accelerations.y[place - block.members.first]};
    }
  }
}

template <typename Kernel>
HWY_INLINE void apply_on_cell_grids(MotionState& motion, const Kernel& kernel) {
  for (size_t index = 0; index < kLanes; ++index) {
    GridLane lane(motion, index);
    apply_on_cell_grid(motion, kernel, lane);
  }
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
