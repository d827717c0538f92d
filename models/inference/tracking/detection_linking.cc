#include "models/inference/tracking/detection_linking.h"

#include <algorithm>

#include "base/state_time.h"

namespace crowdcheck {
namespace {

// Gives the tracker the detections that share a time with the one at `first`, and returns the index after them.
size_t track_next_frame(Tracker& tracker, std::span<const TimedDetection> detections, size_t first) {
  const double time = detections[first].time;
  std::vector<Detection> frame;
  for (size_t i = first; i < detections.size() && detections[i].time == time; ++i)
    frame.push_back(detections[i].detection);
  tracker.update(time, frame);
  return first + frame.size();
}

}  // namespace

std::vector<LinkedSighting> link_detections(std::span<const TimedDetection> detections, const TrackerOptions& options) {
  Tracker tracker(options);
  std::vector<LinkedSighting> sightings;
  while (sightings.size() < detections.size()) {
    track_next_frame(tracker, detections, sightings.size());
    for (const size_t match : tracker.matches()) {
      const PersonTrace& trace = tracker.traces()[match];
      const size_t index = sightings.size();
      sightings.push_back(
          {detections[index].time, trace.number, detections[index].detection.position, trace.velocity, index});
    }
  }
  return sightings;
}

std::vector<LinkedSighting> fuse_detections(std::span<const TimedDetection> detections, std::span<const double> periods,
                                            const TrackerOptions& options) {
  constexpr double kRoundingShare = 1e-3;
  const double window = std::ranges::min(periods) / 2 * (1 + kRoundingShare);
  Tracker tracker(options);
  std::vector<LinkedSighting> sightings;
  for (size_t next = 0; next < detections.size();) {
    const double start = detections[next].time;
    while (next < detections.size() && elapsed_seconds(start, detections[next].time) <= window)
      next = track_next_frame(tracker, detections, next);
    const double time = detections[next - 1].time;
    for (const PersonTrace& trace : tracker.traces()) {
      if (trace.unseen_seconds < periods[static_cast<size_t>(trace.sensor)] * (1 - kRoundingShare))
        sightings.push_back({time, trace.number, trace.position, trace.velocity, next - 1});
    }
  }
  return sightings;
}

}  // namespace crowdcheck
