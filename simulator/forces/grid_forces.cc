// Applies the force law between strangers in a large crowd. Each run is taken by itself on its own cell grid, sixteen
// neighbouring people at a time against each of those near them, so the cost is linear in the crowd however the runs
// differ. This file moves the data between the lanes and the runs, and simulator/laws/loops-inl.h has the loop.

#include <algorithm>
#include <bit>

#include "simulator/laws/chosen_law.h"
#include "simulator/motion_state.h"
#include "simulator/neighbours/prefetch.h"

namespace crowdcheck {

// The state is read and written in one pass each way: a pass for each run would fetch all of it sixteen times.
void add_grid_forces(MotionState& motion) {
  const std::vector<int>& active = motion.crowd.active;
  const size_t fields = motion.grid_field_count();
  motion.grid_records.resize(kLanes * fields * ((active.size() + 2 * kPrefetchDistance) | 1U));
  std::array<float*, kLanes> records = {};
  for (size_t lane = 0; lane < kLanes; ++lane) records[lane] = motion.grid_records_of(lane);
  for (size_t rank = 0; rank < active.size(); ++rank) {
    const int later = active[std::min(rank + kPrefetchDistance, active.size() - 1)];
    prefetch_objects(motion.crowd[later].velocity, motion.crowd[later].present, motion.drive(later).heading);
    if (fields > kFieldsForUniformCrowd)
      prefetch_objects(motion.crowd[later].radius, motion.crowd[later].group, motion.drive(later).inverse_mass);
    const Body& body = motion.crowd[active[rank]];
    const DriveState& drive = motion.drive(active[rank]);
    for (const size_t lane : EachLane(body.present)) {
      float* const record = records[lane] + rank * fields;
      hwy::Prefetch(record + 2 * kPrefetchDistance * fields);
      record[kVelocityX] = body.velocity.x[lane];
      record[kVelocityY] = body.velocity.y[lane];
      record[kHeadingX] = drive.heading.x[lane];
      record[kHeadingY] = drive.heading.y[lane];
      if (fields == kFieldsForUniformCrowd) continue;
      record[kRadius] = body.radius[lane];
      record[kInverseMass] = drive.inverse_mass[lane];
      record[kGroup] = std::bit_cast<float>(body.group[lane]);
      if (fields == kFieldsForIndividuals) continue;
      record[kGroupExtent] = drive.group_extent[lane];
      record[kRepulsionScale] = drive.repulsion_scale[lane];
    }
  }
  motion.close_pairs.clear();
  motion.grid_contact_masks.resize(active.size());
  motion.parameters().law->loops().on_cell_grids(law_inputs(motion.parameters()), motion);
  for (size_t rank = 0; rank < active.size(); ++rank) {
    const int later = active[std::min(rank + kPrefetchDistance, active.size() - 1)];
    prefetch_objects(motion.drive(later).acceleration);
    Floats2& acceleration = motion.drive(active[rank]).acceleration;
    // What this adds where someone is absent is stale but finite, and is never used.
    prefetch_objects(motion.grid_accelerations[rank % kLanes][std::min(rank + 2 * kLanes, active.size() - 1)],
                     motion.grid_accelerations[rank % kLanes][std::min(rank + 5 * kLanes / 2, active.size() - 1)]);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      acceleration.x[lane] += motion.grid_accelerations[lane][rank][0];
      acceleration.y[lane] += motion.grid_accelerations[lane][rank][1];
    }
  }
}

}  // namespace crowdcheck
