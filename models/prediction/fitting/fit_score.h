// The loss that a fit minimises. It is the energy score, E|X - y| - E|X - X'| / 2, for runs X and X' and the truth y.
// That is least for the true distribution, so it rewards neither false confidence nor vagueness.
//
// The score covers three things: each person's position, their distance from their nearest companion, and their closest
// encounter with a stranger who is not near them at the start. Positions alone would fit people who take no notice of
// each other.
#pragma once

#include "models/prediction/forecast_windows.h"
#include "models/prediction/trajectory_samples.h"

namespace crowdcheck {

// Both parts are in metres.
struct FitScore {
  double positions = 0;  // The distances to companions count here too.
  double encounters = 0;

  [[nodiscard]] double total() const { return positions + encounters; }
  void add(double weight, FitScore part) {
    positions += weight * part.positions;
    encounters += weight * part.encounters;
  }
};

// Returns the sum over the window's ground truths. It needs two runs or more, and is unbiased for any such number.
FitScore fit_score(const TrajectorySamples& sampled, const ForecastWindow& window);

}  // namespace crowdcheck
