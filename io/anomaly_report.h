// The result of `anomalies`, as text for people and as JSON for scripts.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/digest.h"
#include "models/sensing/unfamiliar.h"

namespace crowdcheck::io {

struct AnomalyReport {
  std::string version;
  NamedDigest weights;
  double threshold = sensing::kUsualAnomalyThreshold;
  std::optional<double> time;
  size_t people = 0;  // With those who have no whole window.
  std::vector<sensing::RankedPerson> ranking;
  std::optional<size_t> top;  // How many to list. Without it, the text has a screenful and the JSON all.
  Warnings warnings;
};

std::string to_text(const AnomalyReport& report, bool colour);
std::string to_json(const AnomalyReport& report);

}  // namespace crowdcheck::io
