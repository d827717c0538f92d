#include "app/common/run_settings.h"

#include "base/instruction_set.h"
#include "checker/options.h"
#include "io/weights/weights_provenance.h"
#include "models/learned/learned_model.h"

namespace crowdcheck::app {

void apply(const RunSettings& settings) {
  checker::Options options;
  options.threads = settings.threads;
  checker::validate(options);
  if (!settings.instruction_set.empty()) use_instruction_set(settings.instruction_set);
}

report::Provenance provenance_of(const Scene& scene, const RunSettings& settings) {
  report::Provenance provenance = {CROWDCHECK_VERSION, current_instruction_set(), settings.seed, scene.kind,
                                   scene.parameters};
  for (const auto& weights : io::weights_in_use(scene)) provenance.weights.push_back(io::weights_digest(*weights));
  if (scene.detector) provenance.weights.push_back(io::weights_digest(*scene.detector));
  if (scene.weights && is_learned_kind(scene.kind)) provenance.named_weights = scene.weights->name;
  return provenance;
}

}  // namespace crowdcheck::app
