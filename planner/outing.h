// Simulates one episode of a trial under one policy.
#pragma once

#include "planner/guide.h"
#include "planner/trial.h"

namespace crowdcheck::planner {

struct Outing {
  bool contact = false;
  bool apart = false;
  bool arrived = false;
  double time_ratio = kPatience;
  std::vector<double> decision_seconds;
};

// `number` is the episode's, and seeds the errors of its sensors. Throws Error if the goal cannot be reached.
Outing go_out(const Episode& episode, uint64_t number, Rule rule, Guide& guide, Floor& floor,
              const TrialOptions& trial);

}  // namespace crowdcheck::planner
