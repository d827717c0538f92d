// The job `trial`: walks a party through a crowd on the planner's advice, and by two simple rules for comparison.
#pragma once

#include <optional>

#include "app/common/job_context.h"
#include "app/planning/planner_request.h"
#include "planner/trial/trial.h"
#include "report/planning/plan_and_trial_report.h"

namespace crowdcheck::app {

// With a user, the planner's scene is simulated. Without one, that file is a recording, which is replayed.
struct TrialRequest {
  PlannerRequest planner;
  planner::TrialOptions trial;    // The job itself sets its threads, interrupt and progress.
  std::optional<int> party_size;  // This many walk together through a recording, the user included.
};

struct TrialResult {
  report::TrialReport report;
  bool interrupted = false;
};

// Throws Error.
TrialResult trial(const TrialRequest& request, JobContext& context);

}  // namespace crowdcheck::app
