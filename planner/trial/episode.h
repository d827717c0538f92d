// Simulates one episode of a trial under one policy.
#pragma once

#include "planner/online_planner.h"
#include "planner/trial/trial.h"

namespace crowdcheck::planner {

struct EpisodeResult {
  bool contact = false;
  bool separated = false;
  bool arrived = false;
  double time_ratio = kMaxTimeRatio;
  std::vector<double> decision_seconds;
};

// `number` is the episode's, and seeds the errors of its sensors. Throws Error if the goal cannot be reached.
EpisodeResult run_episode(const TrialEpisode& episode, uint64_t number, TrialPolicy policy,
                          OnlinePlanner& online_planner, Navigator& navigator, const TrialOptions& trial);

}  // namespace crowdcheck::planner
