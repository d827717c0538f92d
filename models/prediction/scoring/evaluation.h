// Scores a model's forecasts on the windows of a recorded site, beside the baseline that continues in a straight line.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "models/prediction/scoring/forecast_scores.h"

namespace crowdcheck {

struct EvaluationOptions {
  uint64_t seed = 0;
  size_t runs = 512;                  // The runs for each window. No two windows share a run.
  std::optional<size_t> max_windows;  // At most this many windows are scored, evenly spread.
  double interval_seconds = 0.4;      // The time between samples, as in the ForecastProtocol.
  std::optional<int> threads;
  const std::atomic<bool>* interrupt = nullptr;  // Once it is true, the scores so far are returned.
  std::function<void(double fraction)> on_progress;
};

struct SiteScores {
  size_t forecast_windows = 0;  // If none were scored, the scores are empty.
  size_t person_windows = 0;
  ForecastScores model;
  ForecastScores baseline;
  Warnings warnings;
};

// The result does not depend on the number of threads. Throws Error, naming its time, for a window that cannot be
// simulated.
SiteScores evaluate_site(const RecordedSite& site, const EvaluationOptions& options);

}  // namespace crowdcheck
