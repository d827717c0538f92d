// The result of `fit`, as text and as JSON.
#pragma once

#include <string>
#include <vector>

#include "base/error.h"
#include "models/prediction/fitting/fit.h"
#include "report/common/provenance.h"

namespace crowdcheck::report {

struct FitReport {
  Provenance provenance;  // It holds the fitted parameters.
  ModelParameters start;
  FitResult fitted;
  ForecastProtocol protocol;
  std::vector<std::string> recordings;
  size_t windows = 0;
  int steps = 0;
  std::string file;
  double seconds = 0;
  Warnings warnings;
};

std::string to_text(const FitReport& report, bool colour);
std::string to_json(const FitReport& report);

}  // namespace crowdcheck::report
