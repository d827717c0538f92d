// Picks the move to advise, by successive halving on common futures.
//
// Each round doubles the runs of the contenders and keeps the best third. Those whose probability is statistically
// as high as the highest come first. Among them the one that gets to the goal soonest wins, with a price on its risk:
// a run that breaks the constraints counts for more the sooner it does so, since later advice can still avoid later
// trouble. If every move is bad, the one that breaks the constraints by least wins instead.
#pragma once

#include <span>

#include "planner/deadline.h"
#include "planner/move_model.h"

namespace crowdcheck::planner {

struct Choice {
  size_t walk = 0;
  bool by_robustness = false;
  uint64_t runs = 0;
  double seconds_a_batch = 0;  // What simulating and monitoring kLanes new runs took.
};

Choice choose(MoveModel& model, const std::shared_ptr<const logic::Formula>& constraints, std::span<const Walk> walks,
              std::optional<Vec2> previous, const Options& options, uint64_t seed, const Deadline& deadline);

}  // namespace crowdcheck::planner
