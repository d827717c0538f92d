// Calibrates a model's parameters to recordings, by the proper scoring rule of fit_score.h.
//
// The search is stochastic gradient descent on the parameters' logarithms. Each step draws a few forecast windows, and
// finds the gradient by scoring them again with one parameter changed at a time, on the same random numbers.
#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "models/prediction/forecast_windows.h"

namespace crowdcheck {

struct FitOptions {
  // Keys of model_parameter_table(). If it is empty, default_fit_keys() are fitted.
  std::vector<std::string> keys;
  int steps = 150;
  uint64_t seed = 0;
  double interval_seconds = 0.4;  // The time between samples, as in the ForecastProtocol.
  std::optional<int> threads;
  const std::atomic<bool>* interrupt = nullptr;  // Once it is true, the fit returns what it has.
  std::function<void(double fraction)> on_progress;
};

struct FitResult {
  ModelParameters parameters;
  std::vector<std::string> keys;
  // The scores are in metres. They come from a sample of the windows that were fitted to, so they do not measure
  // accuracy.
  double score_before = 0;
  double score_after = 0;
  std::vector<std::string> ineffective_keys = {};  // The keys whose changes never affected the score.
};

// Returns the parameters that are fitted by default for the scene's kind and law. There are none for a kind that cannot
// be fitted.
std::vector<std::string> default_fit_keys(const Scene& scene);

// Returns starting values that owe nothing to the recordings behind the presets, for when those recordings are to be
// held out. Each of default_fit_keys() gets a round number, and `history.seconds` its maximum. The other parameters
// stay as they are.
ModelParameters neutral_start_parameters(const Scene& scene);

// Fits from `start`, in place of the sites' own parameters. Each site counts the same, however long it is. The result
// does not depend on the number of threads. Throws Error.
FitResult fit_parameters(std::span<const RecordedSite* const> sites, const ModelParameters& start,
                         const FitOptions& options);

}  // namespace crowdcheck
