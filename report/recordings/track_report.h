// The result of `track`, and its JSON.
#pragma once

#include <optional>
#include <string>

#include "base/error.h"
#include "models/recordings/tracks.h"

namespace crowdcheck::report {

struct TrackReport {
  std::string version;
  std::optional<std::string> file;
  Tracks tracks;
  Warnings warnings;
};

std::string to_json(const TrackReport& report);

}  // namespace crowdcheck::report
