// Ranks the people of a recording by how unfamiliar their behaviour is.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "models/sensing/anomaly/anomaly_detector.h"

namespace crowdcheck::sensing {

struct RankedPerson {
  std::string id;
  size_t windows = 0;
  size_t flagged_windows = 0;  // The number of those windows that score above the threshold.
  AnomalyScore peak;           // The score of the least familiar window.
  double peak_time = 0;        // The time at which that window ends, in seconds.
  double peak_speed = 0;       // The mean speed in that window, in metres per second.
};

// Lists everyone who has a window that ends at one of `frames`, which belong to `tracks`. The least familiar come
// first.
std::vector<RankedPerson> rank_people(const AnomalyDetector& detector, const Tracks& tracks,
                                      std::span<const Frame> frames, double threshold);

}  // namespace crowdcheck::sensing
