// The motion of one trace: a Kalman filter whose velocity is a random walk, with the same covariance on both axes.
#pragma once

#include <optional>

#include "models/inference/tracker.h"

namespace crowdcheck {

void project_trace(PersonTrace& trace, double seconds, const TrackerOptions& options);

// Takes in a detection made at the time that the trace stands at. The first one starts it.
void correct_trace(PersonTrace& trace, const Detection& detection, const TrackerOptions& options);

// In metres. No detection of this sensor that is farther from the trace has a matching_cost().
double gate_radius(const PersonTrace& trace, int sensor, const TrackerOptions& options);

// The negative log odds that the detection is of this trace rather than of a newcomer. Nothing unless it is negative.
std::optional<double> matching_cost(const PersonTrace& trace, const Detection& detection,
                                    const TrackerOptions& options);

}  // namespace crowdcheck
