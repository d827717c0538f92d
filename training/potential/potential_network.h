// The networks of models/learned/potential.h, in LibTorch.
#pragma once

#include "training/trainable_parameters.h"

namespace crowdcheck::training {

class PotentialNetwork {
 public:
  PotentialNetwork(bool planar, int hidden, uint64_t seed, at::ScalarType type = at::kFloat);

  // Returns V, as [pairs], from rows of b, along and across.
  [[nodiscard]] at::Tensor values(const at::Tensor& coordinates) const;

  // Returns the derivatives of V by automatic differentiation, as a PotentialGradient does. Unless gradients are turned
  // off, the result can be differentiated in its turn.
  [[nodiscard]] at::Tensor gradients(const at::Tensor& coordinates) const;

  [[nodiscard]] TrainableParameters& parameters() { return parameters_; }

  [[nodiscard]] Weights weights() const;
  [[nodiscard]] Tensors state() const;
  void restore(const Weights& saved);

 private:
  [[nodiscard]] Tensors with_frequencies(Tensors tensors) const;

  bool planar_;
  int hidden_;
  at::ScalarType type_;
  TrainableParameters parameters_;
  std::vector<LinearLayer> layers_;
  at::Tensor frequencies_;  // [3, kFourierFrequencies, 1]. They are drawn once, and not learned.
};

}  // namespace crowdcheck::training
