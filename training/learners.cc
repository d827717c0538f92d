#include "training/learners.h"

#include <ATen/Parallel.h>
#include <fmt/core.h>

#include "base/error.h"
#include "base/parse_integer.h"
#include "models/learned/network_kinds.h"

namespace crowdcheck::training {
namespace {

LearnerFactory factory_for(const WalkerKind& walker) {
  switch (walker.design) {
    case learned::WalkerDesign::kLstm:
    case learned::WalkerDesign::kVirtual:
      break;
    case learned::WalkerDesign::kGan:
      return make_gan_learner;
  }
  return make_lstm_learner;
}
LearnerFactory factory_for(const PotentialKind& /*potential*/) { return make_potential_learner; }
LearnerFactory factory_for(const DetectorKind& /*detector*/) { return make_detector_learner; }

}  // namespace

int hidden_units_option(const TrainingOptions& options, int default_units, int max_units) {
  for (const auto& [name, value] : options.architecture_options) {
    if (name != "hidden") throw Error(fmt::format("--{} does not apply to {}", name, options.network));
  }
  if (options.architecture_options.empty()) return default_units;
  const std::string& text = options.architecture_options.at("hidden");
  if (const std::optional<int> hidden = parse_integer(text, 1, max_units)) return *hidden;
  throw Error(fmt::format("--hidden must be from 1 to {} for {}, not {}", max_units, options.network, text));
}

std::unique_ptr<Learner> make_learner(std::span<const TrainingRecording> recordings, const TrainingOptions& options) {
  at::set_num_threads(options.threads);
  const NetworkKind* kind = find_network_kind(options.network);
  if (kind == nullptr) throw Error("there is no network '" + options.network + "'");
  return std::visit([](const auto& abilities) { return factory_for(abilities); }, kind->abilities)(recordings, options);
}

}  // namespace crowdcheck::training
