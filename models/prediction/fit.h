// Calibrates a model's parameters to recordings, by the proper scoring rule of fit_score.h.
//
// The search is stochastic gradient descent on the parameters' logarithms. Each step takes a few moments, and scores
// them again with one parameter changed at a time, on the same random numbers.
#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "models/prediction/moments.h"

namespace crowdcheck {

struct FitOptions {
  std::vector<std::string> keys;  // Of sfm_parameter_table(). Empty for fitted_keys().
  int steps = 150;
  uint64_t seed = 0;
  double every = 0.4;  // The protocol's.
  std::optional<int> threads;
  const std::atomic<bool>* interrupt = nullptr;  // Once it is true, the fit returns what it has.
  std::function<void(double fraction)> on_progress;
};

struct Fitted {
  SfmParameters parameters;
  std::vector<std::string> keys;
  // In metres, on a sample of the moments that were fitted to, so not a measure of accuracy.
  double score_before = 0;
  double score_after = 0;
  std::vector<std::string> idle_keys = {};  // Those whose changes never made any difference to the score.
};

// The parameters that are fitted for the scene's kind and law, unless others are asked for.
std::vector<std::string> fitted_keys(const Scene& scene);

// Round numbers that owe nothing to the recordings behind the presets, to start from when those are to be held out.
// The parameters that fitted_keys() does not name stay as they are.
SfmParameters unfitted_start(const Scene& scene);

// Starts from `start`, in place of the sites' own parameters. Each site counts the same, however long it is. The result
// does not depend on the threads. Throws Error.
Fitted fit_parameters(std::span<const RecordedSite* const> sites, const SfmParameters& start,
                      const FitOptions& options);

}  // namespace crowdcheck
