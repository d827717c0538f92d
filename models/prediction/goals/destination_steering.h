// Steers the observed people of a batch to destinations that are drawn from their inferred probabilities.
//
// People turn onto their route gradually: the angle between their heading and the route starts as observed, and decays.
// At the destination they either stop, or draw another destination from how they are moving. Someone who sets off after
// standing also draws one.
#pragma once

#include <array>
#include <vector>

#include "models/prediction/goals/goal_inference.h"
#include "simulator/motion_state.h"

namespace crowdcheck {

// Returns the number of time steps of length `dt` that comes closest to `seconds`, and at least one.
uint32_t time_steps_in(double seconds, double dt);

// A steering function for a simulation. The GoalInference must outlive it.
class DestinationSteering {
 public:
  // The headings are set every `interval_seconds`, and the angle falls by a factor e in `settle_seconds`.
  DestinationSteering(const GoalInference& goal_inference, double interval_seconds, double settle_seconds)
      : goal_inference_(&goal_inference), interval_seconds_(interval_seconds), settle_seconds_(settle_seconds) {}

  void operator()(MotionState& motion);

  // Returns the cost of a metre where a person was when they were last steered, or 1 for someone who is not steered.
  [[nodiscard]] Floats ground_cost(int slot) const;

 private:
  struct DestinationState {
    const CostToGo* map = nullptr;  // The map is null for someone who goes straight on.
    float angle = 0;
    float speed = 0;  // Their preferred speed, which changes when they stop or set off.
    float cost = 1;
    uint32_t draws = 0;
  };
  struct SteeredPerson {
    MotionState* motion;
    int slot;
    size_t lane;
    DestinationState* destination;
  };

  static Vec2 draw_uniform_pair(const SteeredPerson& steered);
  void choose_destination(const SteeredPerson& steered, std::span<const double> probabilities, double number) const;
  void stop_or_go_on(const SteeredPerson& steered) const;
  void steer_along_route(const SteeredPerson& steered, float angle_decay) const;

  const GoalInference* goal_inference_;
  double interval_seconds_;
  double settle_seconds_;
  std::vector<std::array<DestinationState, kLanes>> destinations_;  // For each named person.
};

}  // namespace crowdcheck
