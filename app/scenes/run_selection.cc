#include "app/scenes/run_selection.h"

#include <fmt/core.h>

#include "app/common/validation.h"
#include "checker/options.h"

namespace crowdcheck::app {

Lineage lineage_of(const RunSelection& selection) {
  require_within("--duration", selection.duration_seconds, kTimeRange, "seconds");
  if (selection.run >= checker::kMaxRuns) throw Error(fmt::format("--run must be below {}", checker::kMaxRuns));
  Lineage lineage = selection.run;
  lineage.branches = parse_branches(selection.branches);
  return lineage;
}

double duration_of(const RunSelection& selection, const Scene& scene, const std::string& path) {
  if (selection.duration_seconds) return *selection.duration_seconds;
  if (scene.duration) return *scene.duration;
  throw Error(fmt::format("{} has no duration; give one with --duration SECONDS", path));
}

}  // namespace crowdcheck::app
