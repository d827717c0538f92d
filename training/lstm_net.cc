#include "training/lstm_net.h"

#include <numbers>

#include "models/learned/network.h"

namespace crowdcheck::training {

at::Tensor Gaussians::negative_log_density(const at::Tensor& change) const {
  const std::vector<at::Tensor> z = ((change - mean) / deviation).unbind(-1);
  const at::Tensor free = 1 - correlation.square();
  return (z[0].square() + z[1].square() - 2 * correlation * z[0] * z[1]) / (2 * free) + deviation.log().sum(-1) +
         free.log() / 2 + std::log(2 * std::numbers::pi);
}

at::Tensor Gaussians::draw(const at::Tensor& normals) const {
  const std::vector<at::Tensor> n = normals.unbind(-1);
  return mean + deviation * at::stack({n[0], correlation * n[0] + (1 - correlation.square()).sqrt() * n[1]}, -1);
}

LstmNet::LstmNet(Parameters& parameters, const learned::Form& form)
    : form_(form),
      pooling_(parameters, form),
      own_(parameters.add_linear("own", learned::kOwnFeatures, form.embedding(), 2)),
      cell_(parameters, "lstm", form.embedding() + form.surroundings(), form.hidden),
      gaussian_(parameters.add_linear("gaussian", form.hidden, learned::kGaussianOutputs, 0.2)) {}

Gaussians LstmNet::read(std::span<const Clip> clips, size_t step, Recurrent& state) const {
  Sensed sensed(form_);
  std::vector<float> own;
  std::vector<float> present;
  for (const Clip& clip : clips) {
    sensed.add(clip.steps[step], *clip.surroundings);
    for (const learned::Figure& figure : clip.steps[step]) {
      std::ranges::copy(learned::own_features(figure), std::back_inserter(own));
      present.push_back(figure.present() ? 1 : 0);
    }
  }
  if (step == 0) state = cell_.blank(std::ssize(present));
  std::vector<at::Tensor> inputs = {own_(rows_of(own, learned::kOwnFeatures)).relu()};
  pooling_.append(sensed, state.hidden, inputs);
  cell_.step(inputs, rows_of(present, 1), state);
  const std::vector<at::Tensor> parts = gaussian_(state.hidden).split(2, -1);
  return {learned::kChangeScale * parts[0],
          learned::kLeastDeviation + learned::kMostDeviation * (parts[1] - learned::kDeviationShift).sigmoid(),
          learned::kMostCorrelation * parts[2].squeeze(-1).tanh()};
}

}  // namespace crowdcheck::training
