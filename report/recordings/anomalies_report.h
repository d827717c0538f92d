// The result of `anomalies`, as text for people and as JSON for scripts.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/files/digest.h"
#include "models/sensing/anomaly/familiarity.h"
#include "models/sensing/anomaly/person_ranking.h"

namespace crowdcheck::report {

struct AnomalyReport {
  std::string version;
  io::NamedDigest weights;
  double threshold = sensing::kDefaultAnomalyThreshold;
  std::optional<double> time;
  size_t people = 0;  // Includes those whose track is too short for a whole window.
  std::vector<sensing::RankedPerson> ranking;
  std::optional<size_t> top;  // How many people to list. By default the text lists 20, and the JSON lists all.
  Warnings warnings;
};

std::string to_text(const AnomalyReport& report, bool colour);
std::string to_json(const AnomalyReport& report);

}  // namespace crowdcheck::report
