// Puts a whole recording of detections through the tracker, and several sensors' reports onto one clock.
#pragma once

#include <span>
#include <vector>

#include "models/inference/tracking/tracker.h"

namespace crowdcheck {

struct TimedDetection {
  double time = 0;
  Detection detection;  // Sensors are numbered from 0.
};

struct LinkedSighting {
  double time = 0;
  uint64_t trace_number = 0;
  Vec2 position;
  Vec2 velocity;
  size_t detection = 0;  // The detection's index or, with several sensors, that of the last one read.
};

// Both functions take detections in order of time, return sightings in order of time, and throw Error as Tracker does.

// For one sensor. There is a sighting for each detection, with that detection's time and position.
std::vector<LinkedSighting> link_detections(std::span<const TimedDetection> detections, const TrackerOptions& options);

// For several sensors, each of which reports every periods[sensor] seconds. Reports within half the shortest period
// make one state, at the time of the last. It has the estimated position of everyone who was detected in them, or whose
// sensor is not yet due to report again.
std::vector<LinkedSighting> fuse_detections(std::span<const TimedDetection> detections, std::span<const double> periods,
                                            const TrackerOptions& options);

}  // namespace crowdcheck
