// The job `plan`: advises a person of a scene and their group on their next move.
#pragma once

#include "app/common/job_context.h"
#include "app/common/outputs.h"
#include "app/planning/planner_request.h"
#include "report/planning/plan_and_trial_report.h"

namespace crowdcheck::app {

struct PlanRequest {
  PlannerRequest planner;
  bool warn_unfamiliar = false;  // Warns if observed people move unlike those that the detector was trained on.
  PageRequest page;
};

// Makes one decision, at the start of the scene. Throws Error.
JobResult<report::PlanReport> plan(const PlanRequest& request, JobContext& context);

}  // namespace crowdcheck::app
