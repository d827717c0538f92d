// models/learned/lstm_network.cc in Torch.
#pragma once

#include "training/clips.h"
#include "training/layers.h"

namespace crowdcheck::training {

// Of each person's change of pace, in their own frame.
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

  // Reads one step of all the clips, whose people are its rows, one clip after another. Step 0 starts `state`.
  Gaussians read(std::span<const Clip> clips, size_t step, Recurrent& state) const;

 private:
  learned::Form form_;
  PoolingNet pooling_;
  Linear own_;
  Lstm cell_;
  Linear gaussian_;
};

}  // namespace crowdcheck::training
