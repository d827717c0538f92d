// The recent past of everyone in view, resampled to a fixed step, so that no method depends on the frame rate.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "models/inference/groups/group_inference.h"

namespace crowdcheck::grouping {

inline constexpr double kStepSeconds = 0.4;
inline constexpr size_t kWindowSteps = 8;
// A person who is out of view for longer than this starts a new track.
inline constexpr double kMaxGapSeconds = 2;
// Times that differ by less count as equal, so that a jittery clock does not cost a step.
inline constexpr double kTimeToleranceSeconds = 0.01;

struct RecentTrack {
  int64_t id = 0;
  size_t steps = 0;                              // The number of steps that the track reaches back.
  std::array<Vec2, kWindowSteps + 1> positions;  // Entry k is the position k steps ago.

  // The velocity over the step that ended `ago` steps ago, which must be less than `steps`.
  [[nodiscard]] Vec2 velocity(size_t ago) const { return (positions[ago] - positions[ago + 1]) / kStepSeconds; }
};

using CrowdWindow = std::vector<RecentTrack>;  // By ascending id.

struct TimedPosition {
  double time = 0;
  Vec2 position;
};

// Interpolates linearly between two positions, and never goes beyond them.
Vec2 position_between(const TimedPosition& earlier, const TimedPosition& later, double time);

// Throws Error for a position that would overflow a method's arithmetic.
void check_position(double time, Vec2 at);

class TrackHistory {
 public:
  // Adds a frame. It has the same conditions and errors as GroupFinder::update().
  void add(double time, std::span<const IdentifiedPosition> people);

  // The recent tracks of the people in the last frame.
  [[nodiscard]] CrowdWindow window() const;

  [[nodiscard]] size_t sample_count() const;

 private:
  std::optional<double> now_;
  std::map<int64_t, std::vector<TimedPosition>> samples_;  // Oldest first.
};

CrowdWindow crowd_window_at(const Tracks& tracks, size_t frame, double look_back);

}  // namespace crowdcheck::grouping
