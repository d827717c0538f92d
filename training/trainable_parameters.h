// Holds the trainable tensors of a network by name, and the optimiser that updates them.
#pragma once

#include <ATen/ATen.h>

#include <map>
#include <memory>
#include <string>

#include "base/random.h"
#include "models/learned/weights.h"

namespace torch::optim {
class Optimizer;
}

namespace crowdcheck::training {

// Computes y = x W + b, for a row x of each example. Its tensors are NAME.weight [in, out] and NAME.bias [out].
struct LinearLayer {
  at::Tensor weight;
  at::Tensor bias;

  at::Tensor operator()(const at::Tensor& rows) const { return at::addmm(bias, rows, weight); }
};

class TrainableParameters {
 public:
  enum class OptimiserKind { kAdam, kMomentum };

  explicit TrainableParameters(uint64_t seed, OptimiserKind descent = OptimiserKind::kAdam,
                               at::ScalarType type = at::kFloat);
  TrainableParameters(const TrainableParameters&) = delete;
  TrainableParameters& operator=(const TrainableParameters&) = delete;
  ~TrainableParameters();

  // These add tensors, initialised by uniform draws within `limit` of zero, or within `gain` / sqrt(`inputs`). All must
  // be added before the first step.
  at::Tensor add(const std::string& name, const std::vector<int64_t>& shape, double limit);
  LinearLayer add_linear(const std::string& name, int64_t inputs, int64_t outputs, double gain = 1);

  // Takes one step down the gradient of `loss`, clipped to the norm `max_norm`. Throws Error if the gradient is not
  // finite.
  void step(const at::Tensor& loss, double learning_rate, double max_norm);

  [[nodiscard]] const std::map<std::string, at::Tensor>& all() const { return tensors_; }

  [[nodiscard]] Tensors values() const;
  [[nodiscard]] Tensors state() const;  // The values, and the optimiser's state.

  // Restores what values() or state() gave. Throws Error if a tensor is missing or has another shape.
  void restore(const Weights& saved);

 private:
  torch::optim::Optimizer& optimiser();

  RandomStream random_;
  OptimiserKind optimiser_kind_;
  at::ScalarType type_;
  std::map<std::string, at::Tensor> tensors_;
  std::unique_ptr<torch::optim::Optimizer> optimiser_;
};

// Returns a copy of a tensor, as a weights file holds it.
StoredTensor to_stored_tensor(const at::Tensor& tensor);

// Returns the learning rate at a fraction of the training. It falls along a cosine, to a fiftieth of its first value.
double annealed_learning_rate(double learning_rate, double fraction);

}  // namespace crowdcheck::training
