#include "training/walkers/lstm_net.h"

#include <numbers>

#include "models/learned/network.h"

namespace crowdcheck::training {

at::Tensor PaceGaussians::negative_log_density(const at::Tensor& change) const {
  const std::vector<at::Tensor> z = ((change - mean) / deviation).unbind(-1);
  const at::Tensor free = 1 - correlation.square();
  return (z[0].square() + z[1].square() - 2 * correlation * z[0] * z[1]) / (2 * free) + deviation.log().sum(-1) +
         free.log() / 2 + std::log(2 * std::numbers::pi);
}

at::Tensor PaceGaussians::draw(const at::Tensor& normals) const {
  const std::vector<at::Tensor> n = normals.unbind(-1);
  return mean + deviation * at::stack({n[0], correlation * n[0] + (1 - correlation.square()).sqrt() * n[1]}, -1);
}

LstmNet::LstmNet(TrainableParameters& parameters, const learned::Architecture& architecture)
    : architecture_(architecture),
      pooling_(parameters, architecture),
      own_(parameters.add_linear("own", learned::kOwnFeatures, architecture.embedding_size(), 2)),
      cell_(parameters, "lstm", architecture.embedding_size() + architecture.pooled_size(), architecture.hidden_units),
      gaussian_(parameters.add_linear("gaussian", architecture.hidden_units, learned::kGaussianOutputs, 0.2)) {}

PaceGaussians LstmNet::forward(std::span<const Clip> clips, size_t step, TorchLstmState& state) const {
  PoolingInputs pooling_inputs(architecture_);
  std::vector<float> own;
  std::vector<float> present;
  for (const Clip& clip : clips) {
    pooling_inputs.add(clip.steps[step], *clip.surroundings);
    for (const learned::AgentState& agent : clip.steps[step]) {
      std::ranges::copy(learned::own_features(agent), std::back_inserter(own));
      present.push_back(agent.present() ? 1 : 0);
    }
  }
  if (step == 0) state = cell_.zero_state(std::ssize(present));
  std::vector<at::Tensor> inputs = {own_(rows_of(own, learned::kOwnFeatures)).relu()};
  pooling_.append(pooling_inputs, state.hidden, inputs);
  cell_.step(inputs, rows_of(present, 1), state);
  const std::vector<at::Tensor> parts = gaussian_(state.hidden).split(2, -1);
  return {learned::kChangeScale * parts[0],
          learned::kMinDeviation + learned::kMaxDeviation * (parts[1] - learned::kDeviationShift).sigmoid(),
          learned::kMaxCorrelation * parts[2].squeeze(-1).tanh()};
}

}  // namespace crowdcheck::training
