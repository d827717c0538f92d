// The neighbour list: who is near whom in one state. One pass over the pairs serves both the forces and the `nearest`
// observable.
#pragma once

#include <span>
#include <vector>

#include "simulator/crowd_state.h"
#include "simulator/neighbours/cell_grid.h"

namespace crowdcheck {

struct SlotPair {
  int first;
  int second;
};

struct NeighbourList {
  // These two are in the order of CrowdState::active.
  std::vector<Floats2> at;
  std::vector<Floats> nearest_squared;  // The squared distance to the closest other person.

  std::vector<size_t> rank;  // For each slot, its index in CrowdState::active.
  std::vector<SlotPair> pairs;
  size_t pair_count = 0;

  // For a large crowd there is a grid for each lane in place of `at` and `pairs`. A nearest_squared is then
  // right only if it is within that grid's reach.
  bool uses_cell_grids = false;
  std::array<CellGrid, kLanes> grids;
  Floats reach = {};
  std::array<std::vector<uint32_t>, kLanes> near_places;  // The places near each block, one block after another.
  std::array<std::vector<uint32_t>, kLanes> near_starts;
  float largest_radius = 0;  // This and the next are over everyone, in all lanes.
  float largest_speed = 0;
  std::array<std::vector<CellGrid::GridPerson>, kLanes> entries;  // Scratch.
  CellGrid::SortBuffers sort_buffers;
  std::array<std::vector<float>, kLanes> nearest_by_lane;

  // The places of those who are within reach of anyone in a block of a lane's grid, ascending.
  [[nodiscard]] std::span<const uint32_t> places_near_block(size_t lane, size_t block) const {
    return std::span(near_places[lane])
        .subspan(near_starts[lane][block], near_starts[lane][block + 1] - near_starts[lane][block]);
  }

  // The slots of those who are within reach of each other in some lane, in ascending order.
  [[nodiscard]] std::span<const SlotPair> pairs_in_reach() const { return std::span(pairs).first(pair_count); }
};

// From about this many people who are placed at random, grids are quicker than looking at every pair in every lane.
inline constexpr size_t kCellGridThreshold = 200;

// These fill the list. The first makes one list of pairs for all lanes, and the second a cell grid for each lane.
void find_neighbours(const CrowdState& crowd, float reach, NeighbourList& out);
void sort_into_grids(const CrowdState& crowd, const Floats& reach, NeighbourList& out);

}  // namespace crowdcheck
