// The job `anomalies`: ranks the people of a recording by how unlike the detector's training data they behave.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "app/common/job_context.h"
#include "app/common/run_settings.h"
#include "io/tracks/track_file.h"
#include "report/recordings/anomalies_report.h"

namespace crowdcheck::app {

struct AnomaliesRequest {
  RunSettings settings;
  std::string tracks;
  io::TrackOptions track_options;
  std::string detector;  // This is a file of weights. If it is empty, the built-in is used.
  double threshold = sensing::kDefaultAnomalyThreshold;  // The windows that score more are flagged.
  std::optional<uint64_t> top;                           // The report lists this many people.
  std::optional<double> at;                              // Only the windows that end at this time are scored.
};

// Throws Error.
report::AnomalyReport anomalies(const AnomaliesRequest& request, JobContext& context);

}  // namespace crowdcheck::app
