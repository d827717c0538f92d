#include "checker/work.h"

namespace crowdcheck::checker {
namespace {

std::vector<Judge> judges_of(std::span<const logic::Property> properties, const Model& model, const Model* baseline) {
  std::vector<Judge> judges;
  judges.reserve(properties.size());
  for (const logic::Property& property : properties) {
    if (baseline == nullptr && property.comparison && property.comparison->in_baseline) {
      throw Error(property.where, "this comparison is with a baseline, and none is given");
    }
    judges.emplace_back(property, model, baseline != nullptr ? *baseline : model);
  }
  return judges;
}

}  // namespace

Work::Work(const Model& model, const Model* baseline, std::span<const logic::Property> properties,
           const Options& options)
    : judges(judges_of(properties, model, baseline)),
      make_runner([this, &model, baseline, seed = options.seed] { return Runner(model, baseline, judges, seed); }),
      demand(properties.size(), options.interrupt),
      ledger(properties, options.accuracy, demand, {model.step(), model.duration()}),
      repeater(model, properties, options) {}

void Work::resume(const Snapshot& snapshot) {
  ledger.resume(snapshot);
  repeater.resume(snapshot);
}

Snapshot Work::snapshot() {
  const std::scoped_lock lock(books);
  Snapshot snapshot = ledger.snapshot();
  repeater.add_to(snapshot);
  return snapshot;
}

Summary Work::summary() const {
  Summary summary;
  summary.results = ledger.results();
  summary.agent_steps = ledger.agent_steps();
  repeater.add_to(summary);
  for (size_t p = 0; p < judges.size(); ++p) summary.results[p].horizon_seconds = judges[p].horizon_seconds();
  return summary;
}

}  // namespace crowdcheck::checker
