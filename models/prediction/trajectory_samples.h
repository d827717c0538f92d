// Samples the trajectories of a scene's named people: their positions at a few evenly spaced times, in many runs.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "models/crowd_model.h"

namespace crowdcheck {

struct TrajectoryRequest {
  uint64_t seed = 0;
  uint64_t first_run = 0;
  size_t runs = 1;
  // The sampled times are 1, 2, ... `times` multiples of this. A time between two states is interpolated.
  double interval_seconds = 0.4;
  size_t times = 12;
};

// The first state at or after a sampled time, and how far before that state the time lies, as a fraction of a time
// step.
struct StateForTime {
  int64_t state = 0;
  double fraction_before = 0;
};
StateForTime state_for_time(const TrajectoryRequest& request, size_t time, double step);

class TrajectorySamples {
 public:
  // Simulates the same runs that a check samples. A person who has left stays at their last position. `scene` must be
  // the one that the model was made from. Exceptions from the model pass through.
  TrajectorySamples(const CrowdModel& model, const Scene& scene, const TrajectoryRequest& request);

  [[nodiscard]] size_t runs() const { return runs_; }
  [[nodiscard]] size_t times() const { return times_; }

  // `person` is an index into Scene::people, and `run` counts from the first run of the request.
  [[nodiscard]] std::span<const Vec2> trajectory(size_t person, size_t run) const {
    return trajectories(person).subspan(run * times_, times_);
  }

  // Returns all of a person's trajectories, as [run][time].
  [[nodiscard]] std::span<const Vec2> trajectories(size_t person) const {
    return std::span(positions_).subspan(person * runs_ * times_, runs_ * times_);
  }

 private:
  size_t runs_;
  size_t times_;
  std::vector<Vec2> positions_;  // [person][run][time]
};

}  // namespace crowdcheck
