// Selects the move to advise, by successive halving with common random numbers: all moves meet the same futures.
//
// Each round doubles the runs of the candidates and keeps the best third (at least four) and the safest. Those whose
// risk is statistically as low as the lowest come first, and of these, those whose probability is statistically as high
// as the highest. Among them, the winner is the one that reaches the goal soonest, after a penalty for its risk. A run
// that breaks the constraints adds more to the risk the sooner it does so, since later advice can still avoid later
// trouble. If every move is likely to break them, the one that breaks them by least wins instead.
#pragma once

#include <span>

#include "planner/deadline.h"
#include "planner/moves/move_model.h"

namespace crowdcheck::planner {

struct MoveSelection {
  size_t trajectory_index = 0;
  bool chosen_by_robustness = false;
  uint64_t runs = 0;
  double seconds_per_batch = 0;  // The time that simulating and monitoring kLanes new runs took.
};

MoveSelection select_move(MoveModel& model, const std::shared_ptr<const logic::Formula>& constraints,
                          std::span<const PartyTrajectory> trajectories, std::optional<Vec2> previous_velocity,
                          const PlannerOptions& options, uint64_t seed, const Deadline& deadline);

}  // namespace crowdcheck::planner
