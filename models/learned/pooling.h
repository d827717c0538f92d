// Social pooling, which the lstm and the gan share: it builds each person's social and obstacle tensors, and embeds
// them.
#pragma once

#include "models/learned/layers.h"
#include "models/learned/network.h"

namespace crowdcheck::learned {

struct PoolingLayers {
  PoolingLayers(const Weights& weights, const Architecture& its_architecture);

  Architecture architecture;
  DenseLayer message;
  DenseLayer social;
  DenseLayer obstacles;
};

// Appends a person's own_features(), which are zero in the lanes where their history does not reach so far back.
void append_own_features(const BatchObservation& observation, int slot, int ago, LaneFeatures& out);

class SocialPooling {
 public:
  SocialPooling(const PoolingLayers& layers, const ObstacleGeometry& surroundings)
      : layers_(&layers), local_grid_(layers.architecture, surroundings) {}

  // Builds everyone's social tensor from their neighbours' current hidden states. `lstm_states` is indexed by slot.
  void gather(const BatchObservation& observation, std::span<const LstmState> lstm_states);

  // Appends Architecture::pooled_size() features for a person in the observation that was last gathered.
  void append(const BatchObservation& observation, int slot, LaneFeatures& out);

 private:
  const PoolingLayers* layers_;
  LocalGrid local_grid_;
  std::vector<size_t> ranks_;  // By slot, the index in BatchObservation::slots.
  LaneFeatures messages_;      // [rank][channel]
  LaneFeatures social_;        // [rank][cell][channel]
  LaneFeatures obstacles_;
};

}  // namespace crowdcheck::learned
