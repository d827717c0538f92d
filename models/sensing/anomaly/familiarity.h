// Decides whether a whole scene is unfamiliar to the anomaly detector, by counting the people whom it flags.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "models/inference/tracking/tracker.h"
#include "models/sensing/anomaly/anomaly_detector.h"

namespace crowdcheck::sensing {

inline constexpr double kDefaultAnomalyThreshold = 0.99;

// The detector's verdicts on the people in view at one moment.
struct Familiarity {
  size_t scored = 0;                 // The number of people who have been seen for a whole window.
  std::vector<std::string> flagged;  // The ids of those who score above kDefaultAnomalyThreshold.

  void add(const AnomalyDetector& detector, const std::string& id, const TrackWindow& window);

  // Whether the chance of at least this many false alarms among familiar people, taken as independent, is below 5%.
  [[nodiscard]] bool is_unfamiliar() const;
};

// Adds a warning if the scene's observed people are unfamiliar to its detector, or cannot be scored. Throws Error for
// weights that are not a detector's.
void warn_if_unfamiliar(const Scene& scene, Warnings& warnings);

// Scores a tracker's traces frame by frame. It keeps only the frames that the detector's window reaches.
class FamiliarityMonitor {
 public:
  explicit FamiliarityMonitor(const Scene& place) : detector_(place.detector) {}

  // With `restart`, or a time before the last, the traces are taken to be unrelated to earlier ones.
  Familiarity update(double time, std::span<const PersonTrace> traces, bool restart);

 private:
  AnomalyDetector detector_;
  Tracks recent_;
};

}  // namespace crowdcheck::sensing
