// How a fit finds the value of each parameter. The tables of free_parameters.cc give each parameter its method.
#pragma once

#include <span>
#include <string_view>

#include "models/prediction/forecast_windows.h"

namespace crowdcheck {

struct FitMethod {
  // Computes a parameter from the recordings. `interval_seconds` is the time between their samples.
  using Estimator = double (*)(std::span<const RecordedSite* const> sites, double interval_seconds,
                               const ModelParameters& start);

  // If this is set, the parameter is estimated once, before the gradient descent, and takes no part in it.
  Estimator estimate = nullptr;

  // Whether the descent's loss includes each person's closest encounter, as well as the positions.
  bool scores_encounters = false;
};

// `key` may be any key of model_parameter_table(), since --keys can name parameters that are not fitted by default.
FitMethod fit_method(std::string_view key);

}  // namespace crowdcheck
