// The result of `predict`, as CSV and as JSON.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "models/prediction/occupancy.h"
#include "models/prediction/prediction.h"
#include "report/common/provenance.h"

namespace crowdcheck::report {

struct PredictReport {
  Provenance provenance;
  std::vector<double> times;  // Seconds from now.
  bool has_modes = false;
  size_t runs = 0;  // The number of runs from which the modes and the occupancy were computed.
  std::vector<PredictedSample> samples;
  std::optional<std::string> file;
  std::optional<OccupancyMaps> occupancy;
  std::optional<std::string> occupancy_person;  // The person whose occupancy is mapped. Absent if it is everyone's.
  Warnings warnings;
};

// Rounds to a tenth of a millimetre, which is finer than any forecast.
double round_predicted_coordinate(double metres);

// Both pass their text to `write` in pieces.
void write_samples_csv(const PredictReport& report, const std::function<void(std::string_view)>& write);
void write_occupancy_csv(const OccupancyMaps& occupancy, std::span<const double> times,
                         const std::function<void(std::string_view)>& write);

std::string to_json(const PredictReport& report);

}  // namespace crowdcheck::report
