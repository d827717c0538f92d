// Applies the force law between strangers across the lanes, to the pairs of the neighbour list that the lanes share.

#include "simulator/forces/pair_batch.h"
#include "simulator/laws/chosen_law.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/forces/pair_forces.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "simulator/forces/occlusion-inl.h"
#include "simulator/laws/wide_agent-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

void pair_kernel(MotionState& motion) {
  const Body* const bodies = motion.crowd.bodies.data();
  const Wide contact_reach = motion.contact_reach;
  const bool has_occluding_walls = motion.has_occluding_walls;
  const std::span<const SlotPair> pairs = motion.neighbours.pairs_in_reach();
  motion.close_pairs.resize(pairs.size() + 1);
  MaskedPair* const close_pairs = motion.close_pairs.data();
  size_t close = 0;
  const LawInputs inputs = law_inputs(motion.parameters());
  const LawLoops loops = motion.parameters().law->loops();
  PairBatch batch;
  for (size_t first = 0; first < pairs.size(); first += PairBatch::kCapacity) {
    const size_t count = std::min(PairBatch::kCapacity, pairs.size() - first);
    for (size_t k = 0; k < count; ++k) {
      const auto [i, j] = pairs[first + k];
      batch.pairs[k] = {i, j, has_occluding_walls ? static_cast<LaneMask>(~occluded_lanes(motion, i, j)) : kAllLanes};
    }
    for (size_t k = 0; k < count; ++k) {
      const Separation apart =
          separation(load(bodies[batch.pairs[k].first].at), load(bodies[batch.pairs[k].second].at));
      store(apart.normal, batch.normals[k]);
      store(apart.distance, batch.distances[k]);
    }
    for (size_t k = 0; k < count; ++k) {
      // The mask is finished before it is stored. Reading it back would make each pair wait for the one before.
      const MaskedPair& pair = batch.pairs[k];
      const LaneMask lanes = pair.lanes & lanes_of(Wide(batch.distances[k]) < contact_reach);
      close_pairs[close] = {pair.first, pair.second, lanes};
      close += static_cast<size_t>(lanes != 0);
    }
    batch.count = count;
    loops.across_lanes(inputs, batch, motion);
  }
  motion.close_pairs.resize(close);
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(pair_kernel);

void add_pair_forces(MotionState& motion) { HWY_DYNAMIC_DISPATCH(pair_kernel)(motion); }

}  // namespace crowdcheck
#endif
