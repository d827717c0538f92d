// Social pooling, which the lstm and the gan share: it builds each person's social and obstacle tensors, and embeds
// them.
#pragma once

#include "models/learned/layers.h"
#include "models/learned/network.h"

namespace crowdcheck::learned {

struct PoolingLayers {
  PoolingLayers(const Weights& weights, const Form& its_form);

  Form form;
  Dense message;
  Dense social;
  Dense obstacles;
};

// Appends a person's own_features(), which are zero in the lanes where their history does not reach so far back.
void append_own_features(const Sight& sight, int slot, int ago, Features& out);

class Pool {
 public:
  Pool(const PoolingLayers& layers, const Surroundings& surroundings)
      : layers_(&layers), senses_(layers.form, surroundings) {}

  // Builds everyone's social tensor from their neighbours' current hidden states. `lstm_states` is indexed by slot.
  void gather(const Sight& sight, std::span<const Memory> memories);

  // Appends Architecture::pooled_size() features for a person in the observation that was last gathered.
  void append(const Sight& sight, int slot, Features& out);

 private:
  const PoolingLayers* layers_;
  Senses senses_;
  std::vector<size_t> ranks_;  // By slot, the index in BatchObservation::slots.
  Features messages_;          // [rank][channel]
  Features social_;            // [rank][cell][channel]
  Features obstacles_;
};

}  // namespace crowdcheck::learned
