// A whole recording of detections, put through the tracker and onto one clock.
#pragma once

#include <span>
#include <vector>

#include "models/inference/tracker.h"

namespace crowdcheck {

struct TimedDetection {
  double time = 0;
  Detection detection;  // Sensors are numbered from 0.
};

struct LinkedSighting {
  double time = 0;
  uint64_t number = 0;  // Of the trace.
  Vec2 at;
  Vec2 velocity;
  size_t detection = 0;  // The one that this is or, with several sensors, the last that had been read.
};

// Both take detections by ascending time, give sightings by ascending time, and throw Error as Tracker does.

// One sensor: a sighting for each detection, with its time and position.
std::vector<LinkedSighting> link_detections(std::span<const TimedDetection> detections, const TrackerOptions& options);

// Several sensors, each of which reports every periods[sensor] seconds. Reports within half the shortest period make
// one state, at the time of the last. It has the estimated position of everyone who was detected in them, or whose
// sensor is not yet due to report again.
std::vector<LinkedSighting> fuse_detections(std::span<const TimedDetection> detections, std::span<const double> periods,
                                            const TrackerOptions& options);

}  // namespace crowdcheck
