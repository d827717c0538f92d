// Where the named people of a scene are at a few later times, in many runs.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "models/crowd_model.h"

namespace crowdcheck {

struct FutureRequest {
  uint64_t seed = 0;
  uint64_t first_run = 0;
  size_t runs = 1;
  double every = 0.4;  // The times are every, 2 every, ... A time between two states is interpolated.
  size_t times = 12;
};

// The state that a predicted time needs, and how far before it the time lies, as a share of a step.
struct DueState {
  int64_t state = 0;
  double early = 0;
};
DueState due_state(const FutureRequest& request, size_t time, double step);

class Futures {
 public:
  // These are the very runs that a check samples. Someone who has left stays where they were last. `scene` is the
  // model's. Throws what the model throws.
  Futures(const CrowdModel& model, const Scene& scene, const FutureRequest& request);

  [[nodiscard]] size_t runs() const { return runs_; }
  [[nodiscard]] size_t times() const { return times_; }

  // `person` counts Scene::people, and `run` from the first that was asked for.
  [[nodiscard]] std::span<const Vec2> path(size_t person, size_t run) const {
    return paths(person).subspan(run * times_, times_);
  }

  // All of a person's, run after run.
  [[nodiscard]] std::span<const Vec2> paths(size_t person) const {
    return std::span(at_).subspan(person * runs_ * times_, runs_ * times_);
  }

 private:
  size_t runs_;
  size_t times_;
  std::vector<Vec2> at_;  // [person][run][time]
};

}  // namespace crowdcheck
