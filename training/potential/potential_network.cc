#include "training/potential/potential_network.h"

#include <torch/csrc/autograd/autograd.h>

#include "models/learned/potential.h"

namespace crowdcheck::training {
namespace {

// The standard deviation of the Fourier frequencies, in radians per metre. If it is much higher, the network fits
// ripples between the recorded trajectories.
constexpr double kFrequencyDeviation = 2;

// Near zero a softplus halves its input, so the usual initialisation would leave nothing of the input after five
// layers.
constexpr double kSoftplusGain = 3;

// This constant is added to the initial potential, and gives no force. Without it, noisy tracks flatten the deep
// network within an epoch by driving its last softplus to zero, where it has no gradient left to learn with.
constexpr double kInitialOffset = 10;

at::Tensor frequency_tensor(const std::vector<float>& values, at::ScalarType type) {
  return at::tensor(values).view({3, kFourierFrequencies, 1}).to(type);
}

}  // namespace

PotentialNetwork::PotentialNetwork(bool planar, int hidden, uint64_t seed, at::ScalarType type)
    : planar_(planar),
      hidden_(hidden),
      type_(type),
      parameters_(seed, TrainableParameters::OptimiserKind::kAdam, type) {
  const std::vector<int64_t> widths = potential_widths(planar, hidden);
  layers_.reserve(widths.size());
  for (size_t k = 0; k + 1 < widths.size(); ++k) {
    const bool is_last = k + 2 == widths.size();
    layers_.push_back(
        parameters_.add_linear("layer" + std::to_string(k), widths[k], widths[k + 1], is_last ? 1 : kSoftplusGain));
  }
  if (planar) layers_.back().bias.detach().add_(kInitialOffset);
  RandomStream random(run_key(seed, 0), 1);
  std::vector<float> frequencies(size_t{3} * kFourierFrequencies);
  for (float& frequency : frequencies) frequency = static_cast<float>(kFrequencyDeviation * random.normal());
  frequencies_ = frequency_tensor(frequencies, type);
}

at::Tensor PotentialNetwork::values(const at::Tensor& coordinates) const {
  at::Tensor rows = coordinates[0].unsqueeze(1);
  if (planar_) {
    const at::Tensor phases = (frequencies_ * coordinates.unsqueeze(1)).flatten(0, 1);
    rows = at::cat({phases.sin(), phases.cos()}).t();
  }
  for (const LinearLayer& layer : layers_) rows = at::softplus(layer(rows));
  return rows.squeeze(1);
}

at::Tensor PotentialNetwork::gradients(const at::Tensor& coordinates) const {
  const bool learning = at::GradMode::is_enabled();
  const at::AutoGradMode recorded(true);
  at::Tensor inputs = planar_ ? coordinates : coordinates.slice(0, 0, 1);
  if (!inputs.requires_grad()) inputs = inputs.detach().requires_grad_();
  return torch::autograd::grad({values(inputs).sum()}, {inputs}, {}, learning, learning)[0];
}

Tensors PotentialNetwork::with_frequencies(Tensors tensors) const {
  if (!planar_) return tensors;
  const at::Tensor flat = frequencies_.to(at::kFloat).contiguous();
  tensors["frequencies"] = {{3, kFourierFrequencies}, {flat.data_ptr<float>(), flat.data_ptr<float>() + flat.numel()}};
  return tensors;
}

Weights PotentialNetwork::weights() const {
  const std::string network(planar_ ? kPlanarPotential : kLinePotential);
  return {network, {{"network", network}, {"hidden", std::to_string(hidden_)}}, with_frequencies(parameters_.values())};
}

Tensors PotentialNetwork::state() const { return with_frequencies(parameters_.state()); }

void PotentialNetwork::restore(const Weights& saved) {
  parameters_.restore(saved);
  if (planar_) frequencies_ = frequency_tensor(saved.tensor("frequencies", {3, kFourierFrequencies}).values, type_);
}

}  // namespace crowdcheck::training
