// The job `track`: links anonymous detections into tracks.
#pragma once

#include <optional>
#include <string>

#include "app/common/job_context.h"
#include "app/common/run_settings.h"
#include "io/tracks/track_file.h"
#include "report/recordings/track_report.h"

namespace crowdcheck::app {

struct TrackRequest {
  RunSettings settings;
  std::string detections;
  io::TrackOptions track_options;     // These include the tracker's options.
  std::optional<std::string> output;  // The tracks are also written here, as CSV.
};

// Throws Error or Interrupted.
report::TrackReport track(const TrackRequest& request, JobContext& context);

}  // namespace crowdcheck::app
