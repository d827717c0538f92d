// The result of `evaluate`, as text and as JSON. The text leaves the warnings out, since those go to standard error.
#pragma once

#include <string>
#include <vector>

#include "base/error.h"
#include "models/prediction/scoring/evaluation.h"
#include "report/common/provenance.h"

namespace crowdcheck::report {

struct EvaluatedScene {
  std::string name;
  std::vector<std::string> recordings;
  std::vector<std::string> fitted_to;  // The recordings that the model was fitted to, under leave-one-out.
  Provenance provenance;
  SiteScores scores;
};

struct EvaluateReport {
  ForecastProtocol protocol;
  size_t runs = 0;
  bool leaves_one_out = false;
  std::vector<EvaluatedScene> scenes;  // There is at least one.
  ForecastScores mean;
  ForecastScores straight_line_mean;
  bool interrupted = false;
  double seconds = 0;
  Warnings warnings;
};

std::string to_text(const EvaluateReport& report, bool colour);
std::string to_json(const EvaluateReport& report);

}  // namespace crowdcheck::report
