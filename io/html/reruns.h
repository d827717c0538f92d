// Simulates runs of a check again, to get the animations and statistics that its page shows.
#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "io/html/film.h"
#include "io/html/story.h"
#include "models/crowd_model.h"

namespace crowdcheck::io {

// One formula in one scene. The functions below throw Error, and also do so once `interrupt` is raised.
struct Rerun {
  const CrowdModel& model;
  Vec2 origin;  // The origin of the model's scene.
  const logic::Property& property;
  uint64_t seed = 0;
  std::optional<int> threads;
  const std::atomic<bool>& interrupt;
};

struct FilmedRun {
  Story story;
  Film film;
};

// Animates and explains a run, up to the state at which the formula is decided and for a short time after.
FilmedRun film_run(const Rerun& rerun, const Lineage& run, size_t most_points);

struct SurveyedRun {
  bool holds = false;  // This and the next two fields are for a formula, and `measure` is for a measure.
  double moment = 0;
  std::vector<Vec2> places;  // Where the people who decided the formula were at that time.
  double measure = 0;
};

// Simulates runs 0 to `count` - 1.
std::vector<SurveyedRun> survey_runs(const Rerun& rerun, size_t count);

}  // namespace crowdcheck::io
