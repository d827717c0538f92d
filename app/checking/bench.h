// The job `bench`: measures how fast this machine checks a scene, for each instruction set and number of threads.
#pragma once

#include "app/common/job_context.h"
#include "app/common/property_request.h"
#include "app/common/run_settings.h"
#include "app/common/scene_request.h"
#include "report/checking/bench_report.h"

namespace crowdcheck::app {

struct BenchRequest {
  RunSettings settings;        // Without an instruction set, all are measured. The threads are the most to measure.
  SceneRequest scene;          // Without a path, 20 people in counterflow are used.
  PropertyRequest properties;  // Without any, one is used that asks about everyone at every state.
  double seconds = 0.5;        // Each row is measured for about this long.
};

// Throws Error.
report::BenchReport bench(const BenchRequest& request, JobContext& context);

}  // namespace crowdcheck::app
