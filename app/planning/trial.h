// The job `trial`: walks a party through a crowd on the planner's advice, and by two simple rules for comparison.
#pragma once

#include <optional>

#include "app/common/job_context.h"
#include "app/planning/planner_request.h"
#include "io/planning_report.h"
#include "planner/trial.h"

namespace crowdcheck::app {

// With a user, the planner's scene is simulated. Without one, that file is a recording, which is replayed.
struct TrialRequest {
  PlannerRequest planner;
  planner::TrialOptions trial;    // The job itself sets its threads, interrupt and progress.
  std::optional<int> party_size;  // This many walk together through a recording, the user included.
};

struct TrialResult {
  io::TrialReport report;
  bool interrupted = false;
};

// Throws Error.
TrialResult trial(const TrialRequest& request, JobContext& context);

}  // namespace crowdcheck::app
