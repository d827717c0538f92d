// Scores a model, and the straight line beside it, on the moments of a recorded site.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "models/prediction/scores.h"

namespace crowdcheck {

struct EvaluationOptions {
  uint64_t seed = 0;
  size_t runs = 512;              // For each moment. No two moments share a run.
  std::optional<size_t> moments;  // At most so many, evenly spread.
  double every = 0.4;             // The protocol's.
  std::optional<int> threads;
  const std::atomic<bool>* interrupt = nullptr;  // Once it is true, the moments so far are returned.
  std::function<void(double fraction)> on_progress;
};

struct SiteScores {
  size_t moments = 0;  // If none were scored, the scores are empty.
  size_t windows = 0;
  ForecastScores model;
  ForecastScores line;
  Warnings warnings;
};

// The result does not depend on the threads. Throws Error, naming the moment, for one that cannot be simulated.
SiteScores evaluate_site(const RecordedSite& site, const EvaluationOptions& options);

}  // namespace crowdcheck
