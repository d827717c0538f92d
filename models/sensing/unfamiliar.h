// Who in a recording behaves in an unfamiliar way, and whether a whole scene does.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "models/inference/tracker.h"
#include "models/sensing/detector.h"

namespace crowdcheck::sensing {

inline constexpr double kUsualAnomalyThreshold = 0.99;

struct RankedPerson {
  std::string id;
  size_t windows = 0;
  size_t flagged = 0;  // Those of them above the threshold.
  Judgement peak;      // The least familiar one,
  double time = 0;     // when it ends,
  double speed = 0;    // and the mean speed in it.
};

// Everyone who has a window that ends at one of `frames`, which are of `tracks`. The least familiar come first.
std::vector<RankedPerson> rank_people(const Detector& detector, const Tracks& tracks, std::span<const Frame> frames,
                                      double threshold);

// Of the people in view at one moment.
struct Familiarity {
  size_t judged = 0;                 // So many have been seen for a whole window.
  std::vector<std::string> flagged;  // Those above kUsualAnomalyThreshold.

  void add(const Detector& detector, const std::string& id, const TrackWindow& window);

  // Whether so many false alarms among familiar people, taken as independent, have a chance below 5%.
  [[nodiscard]] bool is_unfamiliar() const;
};

// Says if the scene's observed people are unfamiliar to its detector, or cannot be judged. Throws Error.
void warn_if_unfamiliar(const Scene& scene, Warnings& warnings);

// The same for a tracker's traces, frame by frame. It keeps only the frames that a window reaches.
class Lookout {
 public:
  explicit Lookout(const Scene& place) : detector_(place.detector) {}

  // With `anew`, or a time before the last, the traces have nothing to do with earlier ones.
  Familiarity look(double time, std::span<const PersonTrace> traces, bool anew);

 private:
  Detector detector_;
  Tracks recent_;
};

}  // namespace crowdcheck::sensing
