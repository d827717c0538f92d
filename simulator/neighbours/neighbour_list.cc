#include "simulator/neighbours/neighbour_list.h"

#include <algorithm>
#include <limits>

#include "simulator/neighbours/prefetch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/neighbours/neighbour_list.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "base/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

void scan_pairs(const CrowdState& crowd, float reach, NeighbourList& out) {
  const size_t count = crowd.active.size();
  out.at.resize(count);
  out.nearest_squared.resize(count);
  out.rank.resize(crowd.bodies.size());
  const Body* const bodies = crowd.bodies.data();
  const int* const slots = crowd.active.data();
  Floats2* const at = out.at.data();
  Floats* const nearest = out.nearest_squared.data();
  size_t* const ranks = out.rank.data();
  for (size_t i = 0; i < count; ++i) {
    store(load(bodies[slots[i]].at), at[i]);
    store(Wide(std::numeric_limits<float>::infinity()), nearest[i]);
    ranks[slots[i]] = i;
  }
  const Wide reach_squared = reach * reach;
  size_t listed = 0;
  for (size_t i = 0; i < count; ++i) {
    if (out.pairs.size() < listed + count) out.pairs.resize(2 * (listed + count));
    SlotPair* const pairs = out.pairs.data();
    const Wide2 own = load(at[i]);
    const int own_slot = slots[i];
    Wide own_nearest = nearest[i];
    for (size_t j = i + 1; j < count; ++j) {
      const Wide2 offset = own - load(at[j]);
      const Wide squared = dot(offset, offset);
      own_nearest = min(own_nearest, squared);
      store(min(nearest[j], squared), nearest[j]);
      pairs[listed] = {own_slot, slots[j]};  // Always written, and kept only if in reach, to avoid a branch.
      listed += static_cast<size_t>(lanes_of(squared < reach_squared) != 0);
    }
    store(own_nearest, nearest[i]);
  }
  out.pair_count = listed;
}

// Returns the squared distance from each member of a block to their nearest neighbour, and appends the places that are
// in reach of any member.
HWY_INLINE Wide scan_block(const CellGrid& grid, const CellGrid::GridBlock& block, uint32_t*& places) {
  const float* const x = grid.x();
  const float* const y = grid.y();
  const Wide2 own = {load_unaligned(x + block.members.first), load_unaligned(y + block.members.first)};
  const Wide reach_squared =
      zero_unless(mask_of_lanes(first_lanes(block.members.end - block.members.first)), grid.reach() * grid.reach());
  const std::array<PlaceRange, 5> stretches = {block.candidates[0],
                                               {block.candidates[1].first, block.members.first},
                                               block.members,
                                               {block.members.end, block.candidates[1].end},
                                               block.candidates[2]};
  Wide least = std::numeric_limits<float>::infinity();
  for (const PlaceRange& stretch : stretches) {
    const bool is_own = &stretch == &stretches[2];
    for (uint32_t place = stretch.first; place < stretch.end; ++place) {
      const Wide2 offset = own - Wide2{x[place], y[place]};
      const Wide squared = dot(offset, offset);
      least = is_own ? choose(mask_of_lanes(1U << (place - stretch.first)), least, min(least, squared))
                     : min(least, squared);
      *places = place;
      places += static_cast<size_t>(lanes_of(squared < reach_squared) != 0);
    }
  }
  return least;
}

void scan_grids(const CrowdState& crowd, NeighbourList& out) {
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const CellGrid& grid = out.grids[lane];
    std::vector<uint32_t>& starts = out.near_starts[lane];
    std::vector<uint32_t>& places = out.near_places[lane];
    std::vector<float>& nearest = out.nearest_by_lane[lane];
    nearest.resize(crowd.active.size());
    starts.assign(1, 0);
    for (const CellGrid::GridBlock& block : grid.blocks()) {
      const size_t room = starts.back() + block.candidates[2].end - block.candidates[0].first + 1;
      if (places.size() < room) places.resize(room + room / 4);
      uint32_t* end = &places[starts.back()];
      Floats least;
      store(scan_block(grid, block, end), least);
      starts.push_back(static_cast<uint32_t>(end - places.data()));
      for (uint32_t place = block.members.first; place < block.members.end; ++place) {
        nearest[grid.ranks()[place]] = least[place - block.members.first];
      }
    }
  }
  for (size_t rank = 0; rank < crowd.active.size(); ++rank) {
    for (size_t lane = 0; lane < kLanes; ++lane) out.nearest_squared[rank][lane] = out.nearest_by_lane[lane][rank];
  }
  Wide radius = 0.0F;
  Wide speed_squared = 0.0F;
  for (const int slot : crowd.active) {
    radius = max(radius, crowd[slot].radius);
    speed_squared = max(speed_squared, dot(load(crowd[slot].velocity), load(crowd[slot].velocity)));
  }
  Floats2 largest;
  store(Wide2{radius, sqrt(speed_squared)}, largest);
  out.largest_radius = 1.001F * std::ranges::max(largest.x);
  out.largest_speed = 1.001F * std::ranges::max(largest.y);
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(scan_pairs);

HWY_EXPORT(scan_grids);

void find_neighbours(const CrowdState& crowd, float reach, NeighbourList& out) {
  out.uses_cell_grids = false;
  HWY_DYNAMIC_DISPATCH(scan_pairs)(crowd, reach, out);
}

void sort_into_grids(const CrowdState& crowd, const Floats& reach, NeighbourList& out) {
  out.uses_cell_grids = true;
  out.reach = reach;
  out.rank.resize(crowd.bodies.size());
  out.nearest_squared.resize(crowd.active.size());
  for (std::vector<CellGrid::GridPerson>& entries : out.entries) entries.clear();
  for (size_t rank = 0; rank < crowd.active.size(); ++rank) {
    const Body& later = crowd[crowd.active[std::min(rank + kPrefetchDistance, crowd.active.size() - 1)]];
    prefetch_objects(later.at, later.present);
    const Body& body = crowd[crowd.active[rank]];
    out.rank[static_cast<size_t>(crowd.active[rank])] = rank;
    for (const size_t lane : EachLane(body.present)) {
      out.entries[lane].push_back({body.at.x[lane], body.at.y[lane], static_cast<uint32_t>(rank)});
    }
  }
  for (size_t lane = 0; lane < kLanes; ++lane) out.grids[lane].sort(out.entries[lane], out.sort_buffers, reach[lane]);
  HWY_DYNAMIC_DISPATCH(scan_grids)(crowd, out);
}

}  // namespace crowdcheck
#endif
