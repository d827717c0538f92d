// The result of `convert`, and its JSON.
#pragma once

#include <string>

#include "base/error.h"
#include "io/track_export.h"

namespace crowdcheck::io {

struct ConvertReport {
  std::string version;
  std::string file;
  TrackFormat format = TrackFormat::kCsv;
  Exported exported;
  Warnings warnings;
};

std::string to_json(const ConvertReport& report);

}  // namespace crowdcheck::io
