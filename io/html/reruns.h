// Runs of a check, simulated again for its page.
#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "io/html/film.h"
#include "io/html/story.h"
#include "models/crowd_model.h"

namespace crowdcheck::io {

// One formula in one scene. The functions below throw Error, also once `interrupt` is raised.
struct Rerun {
  const CrowdModel& model;
  Vec2 origin;  // Of its scene.
  const logic::Property& property;
  uint64_t seed = 0;
  std::optional<int> threads;
  const std::atomic<bool>& interrupt;
};

struct FilmedRun {
  Story story;
  Film film;
};

// Up to where the formula is settled, and for a while after.
FilmedRun film_run(const Rerun& rerun, const Lineage& run, size_t most_points);

struct SurveyedRun {
  bool holds = false;  // These three are of a formula,
  double moment = 0;
  std::vector<Vec2> places;  // where the people were whom it turned on.
  double measure = 0;
};

// Runs 0 to `count` - 1.
std::vector<SurveyedRun> survey_runs(const Rerun& rerun, size_t count);

}  // namespace crowdcheck::io
