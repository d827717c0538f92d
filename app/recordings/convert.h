// The job `convert`: writes a track file in another format.
#pragma once

#include <string>

#include "app/common/job_context.h"
#include "app/common/run_settings.h"
#include "io/tracks/track_file.h"
#include "report/recordings/convert_report.h"

namespace crowdcheck::app {

struct ConvertRequest {
  RunSettings settings;
  std::string tracks;
  io::TrackOptions track_options;
  std::string output = "-";
  std::string format;  // By default the output's extension decides.
  std::string map;     // This is the floor plan for a JuPedSim database. By default it is the input's own, or a box.
};

// Throws Error or Interrupted.
report::ConvertReport convert(const ConvertRequest& request, JobContext& context);

}  // namespace crowdcheck::app
