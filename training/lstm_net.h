// models/learned/lstm_network.cc in Torch, reading recorded paces in place of its own draws.
#pragma once

#include "training/clips.h"
#include "training/layers.h"

namespace crowdcheck::training {

// Of each person's change of pace at each step: [step, person, ...].
struct Gaussians {
  at::Tensor mean;
  at::Tensor deviation;
  at::Tensor correlation;

  [[nodiscard]] at::Tensor negative_log_density(const at::Tensor& change) const;
};

class LstmNet {
 public:
  LstmNet(Parameters& parameters, const learned::Form& form);

  // The people of all the clips, one clip after another.
  [[nodiscard]] Gaussians read(std::span<const Clip> clips) const;

 private:
  learned::Form form_;
  PoolingNet pooling_;
  Linear own_;
  Lstm cell_;
  Linear gaussian_;
};

}  // namespace crowdcheck::training
