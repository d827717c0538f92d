#include "training/learners.h"

#include <ATen/Parallel.h>
#include <fmt/core.h>

#include "base/error.h"
#include "models/learned/potential.h"
#include "models/sensing/detector.h"

namespace crowdcheck::training {

int only_hidden_units(const TrainingOptions& options, int usual, int most) {
  for (const auto& [name, value] : options.switches) {
    if (name != "hidden") throw Error(fmt::format("--{} does not apply to {}", name, options.network));
  }
  if (options.switches.empty()) return usual;
  const std::string& text = options.switches.at("hidden");
  for (int hidden = 1; hidden <= most; ++hidden) {
    if (text == std::to_string(hidden)) return hidden;
  }
  throw Error(fmt::format("--hidden must be from 1 to {} for {}, not {}", most, options.network, text));
}

std::unique_ptr<Learner> make_learner(std::span<const Lesson> lessons, const TrainingOptions& options) {
  at::set_num_threads(options.threads);
  if (options.network == "lstm" || options.network == "virtual") return make_lstm_learner(lessons, options);
  if (options.network == "gan") return make_gan_learner(lessons, options);
  if (options.network == kLinePotential || options.network == kPlanarPotential) {
    return make_potential_learner(lessons, options);
  }
  if (options.network == sensing::kDetectorNetwork) return make_detector_learner(lessons, options);
  throw Error("there is no network '" + options.network + "'");
}

}  // namespace crowdcheck::training
