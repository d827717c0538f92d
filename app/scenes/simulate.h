// The job `simulate`: writes one run of a scene as a track file.
#pragma once

#include <string>

#include "app/common/job_context.h"
#include "app/common/run_settings.h"
#include "app/common/scene_request.h"
#include "app/scenes/run_selection.h"
#include "report/simulation/simulate_report.h"

namespace crowdcheck::app {

struct SimulateRequest {
  RunSettings settings;
  SceneRequest scene;
  RunSelection run;
  std::string output = "-";
  std::string format;  // By default it is JuPedSim's for a file named *.sqlite, and CSV for any other.
};

// Throws Error or Interrupted.
report::SimulateReport simulate(const SimulateRequest& request, JobContext& context);

}  // namespace crowdcheck::app
