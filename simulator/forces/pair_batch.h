// Pairs of people whose distances have been worked out, on their way to the force law.
//
// Pairs are taken in batches and in two stages. The whole work for one pair is a chain of dependent instructions that
// is too long for the processor to overlap with the next pair's, but half of it is short enough.
#pragma once

#include <array>

#include "simulator/motion_state.h"

namespace crowdcheck {

struct PairBatch {
  static constexpr size_t kCapacity = 32;

  std::array<Floats2, kCapacity> normals;  // The direction from the second person to the first.
  std::array<Floats, kCapacity> distances;
  std::array<MaskedPair, kCapacity> pairs;  // Each with the lanes in which no wall is between the two.
  size_t count = 0;
};

}  // namespace crowdcheck
