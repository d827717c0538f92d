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

LstmNet::LstmNet(Parameters& parameters, const learned::Form& form)
    : form_(form),
      pooling_(parameters, form),
      own_(parameters.add_linear("own", learned::kOwnFeatures, form.embedding(), 2)),
      cell_(parameters, "lstm", form.embedding() + form.surroundings(), form.hidden),
      gaussian_(parameters.add_linear("gaussian", form.hidden, learned::kGaussianOutputs, 0.2)) {}

Gaussians LstmNet::read(std::span<const Clip> clips) const {
  Recurrent state;
  std::vector<at::Tensor> outputs;
  for (size_t step = 0; step < clips.front().steps.size(); ++step) {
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
    outputs.push_back(gaussian_(state.hidden));
  }
  const std::vector<at::Tensor> parts = at::stack(outputs).split(2, -1);
  return {learned::kChangeScale * parts[0],
          learned::kLeastDeviation + learned::kMostDeviation * (parts[1] - learned::kDeviationShift).sigmoid(),
          learned::kMostCorrelation * parts[2].squeeze(-1).tanh()};
}

}  // namespace crowdcheck::training
