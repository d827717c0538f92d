// The job `monitor`: evaluates formulas on a recording or a table of signals, and says by how much they hold or fail.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "app/common/job_context.h"
#include "app/common/outputs.h"
#include "app/common/property_request.h"
#include "app/common/run_settings.h"
#include "io/scene/scene_cache.h"
#include "io/tracks/track_file.h"
#include "report/checking/monitor_report.h"

namespace crowdcheck::app {

// An empty path means that the file is not given.
struct MonitorRequest {
  RunSettings settings;
  std::string recording;  // This holds tracks, detections or signals.
  io::TrackOptions track_options;
  PropertyRequest properties;
  std::optional<double> at;  // The formulas start at the last sample at or before this time, or else at the first.

  // The scene supplies zones, walls, groups, radii and the duration. The cache may be null.
  std::string scene;
  std::vector<std::string> scene_overrides;
  std::shared_ptr<io::SceneCache> scene_cache;

  std::string map;
  std::string groups;   // This is a group file, "none" or "infer".
  std::string objects;  // These replace the scene's objects.
  std::optional<double> radius;
  PageRequest page;
};

// Throws Error.
JobResult<report::MonitorReport> monitor(const MonitorRequest& request, JobContext& context);

}  // namespace crowdcheck::app
