// The result of `monitor`, as text and as JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "logic/offline/offline_monitor.h"

namespace crowdcheck::report {

struct MonitorResult {
  std::string name;
  std::string query;
  logic::OfflineVerdict evaluation;  // Empty for a measure.
  Warnings warnings;
  bool is_measure = false;
  std::optional<double> measure;  // Absent if the recording does not give it.
};

struct MonitorReport {
  std::string version;
  std::vector<MonitorResult> results;
  Warnings warnings;
};

std::string to_text(const MonitorReport& report, bool colour);
std::string to_json(const MonitorReport& report);

}  // namespace crowdcheck::report
