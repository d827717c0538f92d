// The social and obstacle tensors of each person, embedded: the part that the lstm and the gan share.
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

// Appends a person's own_features(), which are zero in the lanes where they do not reach so far back.
void append_own_features(const Sight& sight, int slot, int ago, Features& out);

class Pool {
 public:
  Pool(const PoolingLayers& layers, const Surroundings& surroundings)
      : layers_(&layers), senses_(layers.form, surroundings) {}

  // Gathers everyone's neighbours, with the hidden states that they have now. `memories` is by slot.
  void gather(const Sight& sight, std::span<const Memory> memories);

  // Appends Form::surroundings() features, for someone of the sight that was gathered.
  void append(const Sight& sight, int slot, Features& out);

 private:
  const PoolingLayers* layers_;
  Senses senses_;
  std::vector<size_t> ranks_;  // By slot: the place in Sight::slots.
  Features messages_;          // [rank][channel]
  Features social_;            // [rank][cell][channel]
  Features obstacles_;
};

}  // namespace crowdcheck::learned
