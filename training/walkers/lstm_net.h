// The network of models/learned/lstm_network.cc, in LibTorch.
#pragma once

#include "training/layers.h"
#include "training/walkers/clips.h"

namespace crowdcheck::training {

// The bivariate Gaussian of each person's change of pace, in their local frame.
struct PaceGaussians {
  at::Tensor mean;
  at::Tensor deviation;
  at::Tensor correlation;

  [[nodiscard]] at::Tensor negative_log_density(const at::Tensor& change) const;
  [[nodiscard]] at::Tensor draw(const at::Tensor& normals) const;
};

class LstmNet {
 public:
  LstmNet(TrainableParameters& parameters, const learned::Architecture& architecture);

  // Reads one step of all the clips. The rows are their people, one clip after another. Step 0 initialises `state`.
  PaceGaussians forward(std::span<const Clip> clips, size_t step, TorchLstmState& state) const;

 private:
  learned::Architecture architecture_;
  PoolingNet pooling_;
  LinearLayer own_;
  TorchLstmCell cell_;
  LinearLayer gaussian_;
};

}  // namespace crowdcheck::training
