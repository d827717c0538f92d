// Links detections into traces, one for each person, frame by frame (after Given-Wilson et al., algorithm 2).
//
// Each trace is projected to the time of a frame by a Kalman filter with a constant velocity. The cost of giving it a
// detection is the negative log odds of that against the detection being someone new. Pairs beyond a gate are never
// offered, the Hungarian method chooses among the others, and a detection that is left over starts a trace.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/vec2.h"

namespace crowdcheck {

struct Detection {
  Vec2 position;
  std::optional<Vec2> velocity = std::nullopt;
  int sensor = 0;    // One sensor sees a person once in a frame; several may see the same person.
  std::string id{};  // It is empty unless the caller knows who it is. Detections with one id make one trace.
};

// The defaults of the first five are fitted by bench/tracking_fit_bench.cc.
struct TrackerOptions {
  double noise = 0.07;          // Metres: the standard deviation of a detection along each axis.
  double agility = 0.2;         // m/s per root second: how fast the velocity of someone at 1 m/s wanders.
  double newcomer_cost = 6;     // -ln of the newcomers in a frame for each square metre.
  double absence_cost = 2;      // The cost added for each second that a trace has gone unseen.
  double max_gap_seconds = 2;   // A trace ends once it has been unseen for longer than this.
  double velocity_noise = 0.3;  // m/s: the standard deviation of a detection's velocity, if it has one.
  double sensor_offset = 0.1;   // Metres: by how much two sensors disagree along each axis, beyond their noise.

  friend bool operator==(const TrackerOptions&, const TrackerOptions&) = default;
};

// The covariance of position and velocity along either axis.
struct TraceCovariance {
  double position = 0;
  double position_velocity = 0;
  double velocity = 0;
};

struct PersonTrace {
  uint64_t number = 0;  // Traces are numbered from 1 in order of appearance, and no number is reused.
  std::string id;       // The id that the caller gave, or empty.
  Vec2 position;        // This and the velocity are estimates for the time of the latest frame.
  Vec2 velocity;        // It is zero after a single detection that had no velocity.
  TraceCovariance covariance;
  // A running mean of the squared errors of prediction, divided by what the filter expected. It is above 1 for someone
  // erratic.
  double normalised_innovation = 1;
  double age_seconds = 0;     // The time since the first detection.
  double unseen_seconds = 0;  // The time since the last detection, which is 0 for someone in the latest frame.
  uint64_t detections = 0;
  int sensor = 0;  // The sensor of the last detection.
};

// Holds the traces that have not ended and nothing of their past, so its memory does not grow with time.
class Tracker {
 public:
  // Throws Error for options out of range.
  explicit Tracker(const TrackerOptions& options = {});

  // Takes a frame and returns traces(). Frames may be empty and unevenly spaced, and may share a time if their sensors
  // differ. Throws Error, with nothing changed, if time runs backwards, a number is out of range or one sensor gives
  // an id twice.
  std::span<const PersonTrace> update(double time, std::span<const Detection> detections);

  // The traces in ascending order of number, including those of people who are out of sight for the moment.
  [[nodiscard]] std::span<const PersonTrace> traces() const { return traces_; }

  // For each detection of the latest frame, its index in traces().
  [[nodiscard]] std::span<const size_t> matches() const { return matches_; }

 private:
  void advance_to(double time);
  void match_by_id(std::span<const Detection> detections, std::vector<size_t>& unmatched, std::vector<bool>& taken);
  void match_by_motion(std::span<const Detection> detections, std::span<const size_t> unmatched,
                       const std::vector<bool>& taken);

  TrackerOptions options_;
  std::optional<double> time_;
  uint64_t last_number_ = 0;
  std::vector<PersonTrace> traces_;
  std::vector<size_t> matches_;
};

}  // namespace crowdcheck
