#include "training/learners.h"

#include <ATen/Parallel.h>
#include <fmt/core.h>

#include "base/error.h"
#include "base/parse_integer.h"
#include "models/learned/network_kinds.h"

namespace crowdcheck::training {
namespace {

MakeLearner factory_for(const WalkerKind& walker) {
  switch (walker.design) {
    case learned::Design::kLstm:
    case learned::Design::kVirtual:
      break;
    case learned::Design::kGan:
      return make_gan_learner;
  }
  return make_lstm_learner;
}
MakeLearner factory_for(const PotentialKind& /*potential*/) { return make_potential_learner; }
MakeLearner factory_for(const DetectorKind& /*detector*/) { return make_detector_learner; }

}  // namespace

int only_hidden_units(const TrainingOptions& options, int usual, int most) {
  for (const auto& [name, value] : options.switches) {
    if (name != "hidden") throw Error(fmt::format("--{} does not apply to {}", name, options.network));
  }
  if (options.switches.empty()) return usual;
  const std::string& text = options.switches.at("hidden");
  if (const std::optional<int> hidden = parse_integer(text, 1, most)) return *hidden;
  throw Error(fmt::format("--hidden must be from 1 to {} for {}, not {}", most, options.network, text));
}

std::unique_ptr<Learner> make_learner(std::span<const Lesson> lessons, const TrainingOptions& options) {
  at::set_num_threads(options.threads);
  const NetworkKind* kind = find_network_kind(options.network);
  if (kind == nullptr) throw Error("there is no network '" + options.network + "'");
  return std::visit([](const auto& role) { return factory_for(role); }, kind->role)(lessons, options);
}

}  // namespace crowdcheck::training
