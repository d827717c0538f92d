// The job `info`: says what was understood of a track file, a table of signals, a map or weights.
#pragma once

#include <string>
#include <variant>

#include "app/common/job_context.h"
#include "app/common/run_settings.h"
#include "io/files/file_info.h"
#include "io/tracks/track_file.h"
#include "models/learned/weights.h"

namespace crowdcheck::app {

struct InfoRequest {
  RunSettings settings;
  std::string path;
  io::TrackOptions track_options;
};

// Throws Error.
std::variant<io::FileInfo, Weights> info(const InfoRequest& request, JobContext& context);

}  // namespace crowdcheck::app
