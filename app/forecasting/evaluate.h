// The job `evaluate`: scores a model's forecasts against what recorded people then did.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "app/common/outputs.h"
#include "app/forecasting/fit.h"
#include "report/forecasting/evaluate_report.h"

namespace crowdcheck::app {

struct EvaluateRequest {
  RunSettings settings;
  RecordingsRequest recordings;
  ForecastProtocol protocol;
  uint64_t runs = EvaluationOptions().runs;  // Each forecast takes this many runs.
  std::optional<uint64_t> max_windows;       // At most this many windows of each site are scored, evenly spread.

  // With this, each site is scored by a model that is fitted afresh to the other sites and to those of `also_fit`.
  bool leave_one_out = false;
  std::vector<std::string> also_fit;
  ParameterSearch search;

  PageRequest page;
};

// After an interrupt, the report has the sites that were scored. Throws Error, or Interrupted if there are none.
JobResult<report::EvaluateReport> evaluate(const EvaluateRequest& request, JobContext& context);

}  // namespace crowdcheck::app
