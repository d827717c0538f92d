// The result of `convert`, and its JSON.
#pragma once

#include <string>

#include "base/error.h"
#include "io/tracks/export/track_export.h"

namespace crowdcheck::report {

struct ConvertReport {
  std::string version;
  std::string file;
  io::ExportFormat format = io::ExportFormat::kCsv;
  io::ExportSummary exported;
  Warnings warnings;
};

std::string to_json(const ConvertReport& report);

}  // namespace crowdcheck::report
