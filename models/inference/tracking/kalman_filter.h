// The Kalman filter of one trace. Its velocity is a random walk, and both axes have the same covariance.
#pragma once

#include <optional>

#include "models/inference/tracking/tracker.h"

namespace crowdcheck {

// The prediction step, which moves a trace some seconds ahead.
void predict_trace(PersonTrace& trace, double seconds, const TrackerOptions& options);

// The correction step, for a detection at the time to which the trace has been predicted. The first detection starts
// the trace.
void correct_trace(PersonTrace& trace, const Detection& detection, const TrackerOptions& options);

// The radius of the gate in metres. No detection of this sensor that is farther from the trace has a matching_cost().
double gate_radius(const PersonTrace& trace, int sensor, const TrackerOptions& options);

// The negative log odds that the detection is of this trace rather than of a newcomer, or nothing unless that is
// negative.
std::optional<double> matching_cost(const PersonTrace& trace, const Detection& detection,
                                    const TrackerOptions& options);

}  // namespace crowdcheck
