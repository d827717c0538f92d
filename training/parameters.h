// The tensors that are learned, by name, and the optimiser that moves them.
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

// y = x W + b, for a row x of each example. Its tensors are NAME.weight [in, out] and NAME.bias [out].
struct Linear {
  at::Tensor weight;
  at::Tensor bias;

  at::Tensor operator()(const at::Tensor& rows) const { return at::addmm(bias, rows, weight); }
};

class Parameters {
 public:
  enum class Descent { kAdam, kMomentum };

  explicit Parameters(uint64_t seed, Descent descent = Descent::kAdam, at::ScalarType type = at::kFloat);
  Parameters(const Parameters&) = delete;
  Parameters& operator=(const Parameters&) = delete;
  ~Parameters();

  // These start from uniform draws within `limit` of zero, or `gain` over the root of `inputs`. All are added before
  // the first step.
  at::Tensor add(const std::string& name, const std::vector<int64_t>& shape, double limit);
  Linear add_linear(const std::string& name, int64_t inputs, int64_t outputs, double gain = 1);

  // One step down the gradient of `loss`, cut to the length `longest`. Throws Error if it is not finite.
  void step(const at::Tensor& loss, double learning_rate, double longest);

  [[nodiscard]] const std::map<std::string, at::Tensor>& all() const { return tensors_; }

  [[nodiscard]] Tensors values() const;
  [[nodiscard]] Tensors state() const;  // The values, and what the optimiser remembers.

  // From values() or state(). Throws Error if a tensor is missing or has another shape.
  void restore(const Weights& saved);

 private:
  torch::optim::Optimizer& optimiser();

  RandomStream random_;
  Descent descent_;
  at::ScalarType type_;
  std::map<std::string, at::Tensor> tensors_;
  std::unique_ptr<torch::optim::Optimizer> optimiser_;
};

// A copy, as a weights file holds it.
StoredTensor stored(const at::Tensor& tensor);

// The learning rate at some fraction of the way: it falls along a cosine, to a fiftieth.
double annealed(double learning_rate, double fraction);

}  // namespace crowdcheck::training
