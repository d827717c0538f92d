// The network of models/learned/lstm_network.cc, in LibTorch.
#pragma once

#include "training/clips.h"
#include "training/layers.h"

namespace crowdcheck::training {

// The bivariate Gaussian of each person's change of pace, in their local frame.
struct Gaussians {
  at::Tensor mean;
  at::Tensor deviation;
  at::Tensor correlation;

  [[nodiscard]] at::Tensor negative_log_density(const at::Tensor& change) const;
  [[nodiscard]] at::Tensor draw(const at::Tensor& normals) const;
};

class LstmNet {
 public:
  LstmNet(Parameters& parameters, const learned::Form& form);

  // Reads one step of all the clips. The rows are their people, one clip after another. Step 0 initialises `state`.
  Gaussians read(std::span<const Clip> clips, size_t step, Recurrent& state) const;

 private:
  learned::Form form_;
  PoolingNet pooling_;
  Linear own_;
  Lstm cell_;
  Linear gaussian_;
};

}  // namespace crowdcheck::training
