// The result of `evaluate`, as text and as JSON. The text leaves the warnings out, since those go to standard error.
#pragma once

#include <string>
#include <vector>

#include "base/error.h"
#include "io/report/common/provenance.h"
#include "models/prediction/evaluation.h"

namespace crowdcheck::io {

struct EvaluatedScene {
  std::string name;
  std::vector<std::string> recordings;
  std::vector<std::string> fitted_to;  // The recordings that the model was fitted to, under leave-one-out.
  Provenance provenance;
  SiteScores scores;
};

struct EvaluateReport {
  Protocol protocol;
  size_t runs = 0;
  bool leaves_one_out = false;
  std::vector<EvaluatedScene> scenes;  // There is at least one.
  ForecastScores mean;
  ForecastScores line_mean;
  bool interrupted = false;
  double seconds = 0;
  Warnings warnings;
};

std::string to_text(const EvaluateReport& report, bool colour);
std::string to_json(const EvaluateReport& report);

}  // namespace crowdcheck::io
