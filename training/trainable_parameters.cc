#include "training/trainable_parameters.h"

#include <torch/optim/adam.h>
#include <torch/optim/sgd.h>

#include <numbers>

#include "base/error.h"

namespace crowdcheck::training {
namespace {

using torch::optim::AdamParamState;
using torch::optim::SGDParamState;

at::Tensor load_tensor(const Weights& saved, const std::string& name, const at::Tensor& like) {
  return at::tensor(saved.tensor(name, like.sizes().vec()).values).view(like.sizes()).to(like.scalar_type());
}

// Returns the key under which LibTorch keeps a tensor in an optimiser's state.
std::string state_key(const at::Tensor& tensor) { return c10::guts::to_string(tensor.unsafeGetTensorImpl()); }

}  // namespace

StoredTensor to_stored_tensor(const at::Tensor& tensor) {
  const at::Tensor flat = tensor.detach().to(at::kFloat).contiguous().view(-1);
  return {tensor.sizes().vec(), {flat.data_ptr<float>(), flat.data_ptr<float>() + flat.numel()}};
}

TrainableParameters::TrainableParameters(uint64_t seed, OptimiserKind descent, at::ScalarType type)
    : random_(run_key(~seed, 0), 0), optimiser_kind_(descent), type_(type) {}

TrainableParameters::~TrainableParameters() = default;

at::Tensor TrainableParameters::add(const std::string& name, const std::vector<int64_t>& shape, double limit) {
  std::vector<double> draws(static_cast<size_t>(c10::multiply_integers(shape)));
  for (double& draw : draws) draw = random_.uniform(-limit, limit);
  return tensors_[name] = at::tensor(draws).view(shape).to(type_).clone().requires_grad_();
}

LinearLayer TrainableParameters::add_linear(const std::string& name, int64_t inputs, int64_t outputs, double gain) {
  const double limit = gain / std::sqrt(static_cast<double>(inputs));
  return {add(name + ".weight", {inputs, outputs}, limit), add(name + ".bias", {outputs}, limit)};
}

torch::optim::Optimizer& TrainableParameters::optimiser() {
  if (optimiser_) return *optimiser_;
  std::vector<at::Tensor> list;
  list.reserve(tensors_.size());
  for (const auto& [name, tensor] : tensors_) list.push_back(tensor);
  if (optimiser_kind_ == OptimiserKind::kAdam) {
    optimiser_ = std::make_unique<torch::optim::Adam>(list);
  } else {
    optimiser_ = std::make_unique<torch::optim::SGD>(list, torch::optim::SGDOptions(1).momentum(0.9));
  }
  return *optimiser_;
}

void TrainableParameters::step(const at::Tensor& loss, double learning_rate, double max_norm) {
  torch::optim::Optimizer& descent = optimiser();
  descent.zero_grad();
  loss.backward({}, false, false, descent.param_groups()[0].params());
  double squares = 0;
  for (const auto& [name, tensor] : tensors_) {
    if (tensor.grad().defined()) squares += tensor.grad().square().sum().item<double>();
  }
  if (!std::isfinite(squares)) throw Error("training has diverged; try a lower --learning-rate");
  for (const auto& [name, tensor] : tensors_) {
    if (tensor.grad().defined() && squares > max_norm * max_norm) tensor.grad().mul_(max_norm / std::sqrt(squares));
  }
  descent.param_groups()[0].options().set_lr(learning_rate);
  descent.step();
}

Tensors TrainableParameters::values() const {
  Tensors values;
  for (const auto& [name, tensor] : tensors_) values[name] = to_stored_tensor(tensor);
  return values;
}

Tensors TrainableParameters::state() const {
  Tensors state = values();
  if (!optimiser_) return state;
  for (const auto& [name, tensor] : tensors_) {
    const auto found = optimiser_->state().find(state_key(tensor));
    if (found == optimiser_->state().end()) continue;
    if (const auto* adam = dynamic_cast<const AdamParamState*>(found->second.get())) {
      state[name + ".momentum"] = to_stored_tensor(adam->exp_avg());
      state[name + ".squares"] = to_stored_tensor(adam->exp_avg_sq());
      state[name + ".steps"] = {{1}, {static_cast<float>(adam->step())}};
    } else {
      state[name + ".momentum"] =
          to_stored_tensor(dynamic_cast<const SGDParamState&>(*found->second).momentum_buffer());
    }
  }
  return state;
}

void TrainableParameters::restore(const Weights& saved) {
  const at::NoGradGuard no_gradients;
  for (const auto& [name, tensor] : tensors_) {
    tensor.copy_(load_tensor(saved, name, tensor));
    if (!saved.tensors.contains(name + ".momentum")) continue;
    const at::Tensor momentum = load_tensor(saved, name + ".momentum", tensor);
    auto& kept = optimiser().state()[state_key(tensor)];
    if (optimiser_kind_ == OptimiserKind::kAdam) {
      auto adam = std::make_unique<AdamParamState>();
      adam->exp_avg(momentum).exp_avg_sq(load_tensor(saved, name + ".squares", tensor));
      adam->step(static_cast<int64_t>(std::clamp(saved.tensor(name + ".steps", {1}).values[0], 0.0F, 1e9F)));
      kept = std::move(adam);
    } else {
      auto plain = std::make_unique<SGDParamState>();
      plain->momentum_buffer(momentum);
      kept = std::move(plain);
    }
  }
}

double annealed_learning_rate(double learning_rate, double fraction) {
  constexpr double kFinalShare = 0.02;
  return learning_rate * (kFinalShare + (1 - kFinalShare) * (1 + std::cos(std::numbers::pi * fraction)) / 2);
}

}  // namespace crowdcheck::training
