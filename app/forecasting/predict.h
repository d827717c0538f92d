// The job `predict`: forecasts where people will be, as sampled futures, as a few modes for each person, and as maps of
// the probability that each cell of a grid is occupied.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "app/common/job_context.h"
#include "app/common/outputs.h"
#include "app/common/run_settings.h"
#include "app/common/scene_request.h"
#include "report/forecasting/predict_report.h"

namespace crowdcheck::app {

struct PredictRequest {
  static constexpr uint64_t kDefaultRuns = 1024;
  static constexpr double kDefaultCellMetres = 0.25;

  RunSettings settings;
  SceneRequest scene;
  double horizon_seconds = 4.8;
  double every_seconds = 0.4;  // This is the time between two predicted positions.

  // At most one of these two asks for futures.
  std::optional<uint64_t> samples;
  std::optional<uint64_t> modes;

  bool occupancy = false;  // Asks for the maps. Naming `occupancy_file` does so too.
  std::optional<double> cell_metres;
  std::optional<std::string> person;  // The maps are of this person alone.

  std::optional<uint64_t> runs;  // The modes and the maps rest on this many runs.

  // The results are also written to these, as CSV.
  std::optional<std::string> futures_file;
  std::optional<std::string> occupancy_file;
  PageRequest page;
};

// Throws Error or Interrupted.
JobResult<report::PredictReport> predict(const PredictRequest& request, JobContext& context);

}  // namespace crowdcheck::app
