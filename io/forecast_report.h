// The results of `predict`, `evaluate` and `fit`. The texts leave the warnings out, since those go to standard error.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/report.h"
#include "models/prediction/evaluation.h"
#include "models/prediction/fit.h"
#include "models/prediction/occupancy.h"

namespace crowdcheck::io {

struct PredictReport {
  Provenance provenance;
  std::vector<double> times;  // Seconds from now.
  bool has_modes = false;
  size_t runs = 0;  // Behind the modes and the occupancy.
  std::vector<PredictedSample> samples;
  std::optional<std::string> file;
  std::optional<OccupancyMaps> occupancy;
  std::optional<std::string> occupant;  // Whose occupancy it is, if not everyone's.
  Warnings warnings;
};

struct EvaluatedScene {
  std::string name;
  std::vector<std::string> recordings;
  std::vector<std::string> fitted_to;  // Under leave-one-out.
  Provenance provenance;
  SiteScores scores;
};

struct EvaluateReport {
  Protocol protocol;
  size_t runs = 0;
  bool leaves_one_out = false;
  std::vector<EvaluatedScene> scenes;  // At least one.
  ForecastScores mean;
  ForecastScores line_mean;
  bool interrupted = false;
  double seconds = 0;
  Warnings warnings;
};

struct FitReport {
  Provenance provenance;  // With the fitted parameters.
  SfmParameters start;
  Fitted fitted;
  Protocol protocol;
  std::vector<std::string> recordings;
  size_t windows = 0;
  int steps = 0;
  std::string file;
  double seconds = 0;
  Warnings warnings;
};

// A tenth of a millimetre is finer than any forecast.
double predicted_coordinate(double metres);

// Both pass their text on piece by piece.
void write_samples_csv(const PredictReport& report, const std::function<void(std::string_view)>& write);
void write_occupancy_csv(const OccupancyMaps& occupancy, std::span<const double> times,
                         const std::function<void(std::string_view)>& write);

std::string to_text(const EvaluateReport& report, bool colour);
std::string to_text(const FitReport& report, bool colour);

std::string to_json(const PredictReport& report);
std::string to_json(const EvaluateReport& report);
std::string to_json(const FitReport& report);

}  // namespace crowdcheck::io
