// The layers of models/learned/layers.h and pooling.h, in LibTorch. Each row of a tensor is a person.
#pragma once

#include <span>

#include "models/learned/local_grid.h"
#include "training/trainable_parameters.h"

namespace crowdcheck::training {

// Returns a copy of the values, as a matrix with that many columns.
at::Tensor rows_of(const std::vector<float>& values, int64_t columns);

inline void append_pair(Vec2 pair, std::vector<float>& values) {
  values.insert(values.end(), {static_cast<float>(pair.x), static_cast<float>(pair.y)});
}

// Returns standard normal numbers. The shape must have an even number of elements.
at::Tensor normal_draws(at::IntArrayRef shape, RandomStream& random);

struct TorchLstmState {
  at::Tensor hidden;
  at::Tensor cell;
};

class TorchLstmCell {
 public:
  TorchLstmCell(TrainableParameters& parameters, const std::string& name, int64_t inputs, int64_t units);

  [[nodiscard]] TorchLstmState zero_state(int64_t rows) const;

  // The inputs are concatenated. The state of the rows where `present` is 0 is reset to zero; `present` may be
  // undefined.
  void step(std::vector<at::Tensor> inputs, const at::Tensor& present, TorchLstmState& state) const;

 private:
  LinearLayer gates_;
  int64_t units_;
};

// The neighbours and obstacles round people at one step, gathered from any number of clips.
class PoolingInputs {
 public:
  explicit PoolingInputs(const learned::Architecture& architecture) : architecture_(architecture) {}

  // Appends a row for each of the agents.
  void add(std::span<const learned::AgentState> agents, const learned::ObstacleGeometry& surroundings);

 private:
  friend class PoolingNet;

  learned::Architecture architecture_;
  int64_t rows_ = 0;
  std::vector<int64_t> senders_;  // These three have an entry for each neighbour.
  std::vector<int64_t> cells_;    // The cells are numbered through all rows.
  std::vector<float> geometry_;
  std::vector<float> obstacles_;
};

class PoolingNet {
 public:
  PoolingNet(TrainableParameters& parameters, const learned::Architecture& architecture);

  // Appends the embedded social and obstacle tensors, if the architecture has them.
  void append(const PoolingInputs& inputs_to_pool, const at::Tensor& hidden, std::vector<at::Tensor>& out) const;

 private:
  LinearLayer message_;
  LinearLayer social_;
  LinearLayer obstacles_;
};

}  // namespace crowdcheck::training
