// The layers of models/learned/layers.h and pooling.h, in LibTorch. Each row of a tensor is a person.
#pragma once

#include <span>

#include "models/learned/senses.h"
#include "training/parameters.h"

namespace crowdcheck::training {

// Returns a copy of the values, as a matrix with that many columns.
at::Tensor rows_of(const std::vector<float>& values, int64_t columns);

inline void append_pair(Vec2 pair, std::vector<float>& values) {
  values.insert(values.end(), {static_cast<float>(pair.x), static_cast<float>(pair.y)});
}

// Returns standard normal numbers. The shape must have an even number of elements.
at::Tensor normal_draws(at::IntArrayRef shape, RandomStream& random);

struct Recurrent {
  at::Tensor hidden;
  at::Tensor cell;
};

class Lstm {
 public:
  Lstm(Parameters& parameters, const std::string& name, int64_t inputs, int64_t units);

  [[nodiscard]] Recurrent blank(int64_t rows) const;

  // The inputs are concatenated. The state of the rows where `present` is 0 is reset to zero; `present` may be
  // undefined.
  void step(std::vector<at::Tensor> inputs, const at::Tensor& present, Recurrent& state) const;

 private:
  Linear gates_;
  int64_t units_;
};

// The neighbours and obstacles round people at one step, gathered from any number of clips.
class Sensed {
 public:
  explicit Sensed(const learned::Form& form) : form_(form) {}

  // Appends a row for each of the agents.
  void add(std::span<const learned::Figure> figures, const learned::Surroundings& surroundings);

 private:
  friend class PoolingNet;

  learned::Form form_;
  int64_t rows_ = 0;
  std::vector<int64_t> senders_;  // These three have an entry for each neighbour.
  std::vector<int64_t> cells_;    // The cells are numbered through all rows.
  std::vector<float> geometry_;
  std::vector<float> obstacles_;
};

class PoolingNet {
 public:
  PoolingNet(Parameters& parameters, const learned::Form& form);

  // Appends the embedded social and obstacle tensors, if the architecture has them.
  void append(const Sensed& sensed, const at::Tensor& hidden, std::vector<at::Tensor>& out) const;

 private:
  Linear message_;
  Linear social_;
  Linear obstacles_;
};

}  // namespace crowdcheck::training
