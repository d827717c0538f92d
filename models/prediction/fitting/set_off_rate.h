// Estimates `noise.set_off`, the rate at which people who stand start to walk, by counting them in recordings.
//
// Setting off is too rare for a fit's score to notice, yet it is what makes a confident forecast of someone who stands
// go wrong. So the rate is the one at which as many of those who stand still get a metre away in the model as in the
// recordings.
#pragma once

#include <span>

#include "models/prediction/forecast_windows.h"

namespace crowdcheck {

// Returns the rate per second. Each site counts the same. `interval_seconds` is the time between samples, and the rate
// in `start`, which must be above 0, is the prior.
double estimate_set_off_rate(std::span<const RecordedSite* const> sites, double interval_seconds,
                             const ModelParameters& start);

}  // namespace crowdcheck
