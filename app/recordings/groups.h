// The job `groups`: finds who walks with whom in a recording.
#pragma once

#include <optional>
#include <string>

#include "app/common/job_context.h"
#include "app/common/outputs.h"
#include "app/common/run_settings.h"
#include "io/tracks/track_file.h"
#include "report/recordings/groups_report.h"

namespace crowdcheck::app {

// An empty path means that the file is not given.
struct GroupsRequest {
  RunSettings settings;
  std::string tracks;
  io::TrackOptions track_options;
  std::string method = std::string(kGroupMethodNames.front());
  std::optional<double> at;  // Asks for the groups at this time, from the past alone, and not over the whole recording.
  std::string truth;         // The answer is scored against this group file.
  std::string output;        // The groups are also written here, as a group file.
  PageRequest page;
};

// Throws Error or Interrupted.
JobResult<report::GroupsReport> groups(const GroupsRequest& request, JobContext& context);

}  // namespace crowdcheck::app
