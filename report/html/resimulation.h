// Simulates runs of a check again, to get the animations and statistics that its page shows.
#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "models/crowd_model.h"
#include "report/html/animation.h"
#include "report/html/run_explanation.h"

namespace crowdcheck::report {

// One formula in one scene. The functions below throw Error, and also do so once `interrupt` is raised.
struct Resimulation {
  const CrowdModel& model;
  Vec2 origin;  // The origin of the model's scene.
  const logic::Property& property;
  uint64_t seed = 0;
  std::optional<int> threads;
  const std::atomic<bool>& interrupt;
};

struct ExampleRun {
  RunExplanation explanation;
  Animation animation;
};

// Animates and explains a run, up to the state at which the formula is decided and for a short time after.
ExampleRun build_example_run(const Resimulation& resimulation, const Lineage& run, size_t max_points);

struct SampledRun {
  bool holds = false;  // This and the next two fields are for a formula, and `measure` is for a measure.
  double decision_time = 0;
  std::vector<Vec2> involved_positions;  // Where the people who decided the formula were at that time.
  double measure = 0;
};

// Simulates runs 0 to `count` - 1.
std::vector<SampledRun> resimulate_first_runs(const Resimulation& resimulation, size_t count);

}  // namespace crowdcheck::report
