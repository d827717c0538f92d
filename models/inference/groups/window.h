// The recent past of everyone in view, resampled to a fixed step, so that no method depends on the frame rate.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "models/inference/groups.h"

namespace crowdcheck::grouping {

inline constexpr double kStepSeconds = 0.4;
inline constexpr size_t kWindowSteps = 8;
// A person who is out of view for longer than this starts a new track.
inline constexpr double kLongestGapSeconds = 2;
// Times that differ by less count as equal, so that a jittery clock does not cost a step.
inline constexpr double kSlackSeconds = 0.01;

struct Trail {
  int64_t id = 0;
  size_t steps = 0;                       // The number of steps that the track reaches back.
  std::array<Vec2, kWindowSteps + 1> at;  // Entry k is the position k steps ago.

  // The velocity over the step that ended `ago` steps ago, which must be less than `steps`.
  [[nodiscard]] Vec2 velocity(size_t ago) const { return (at[ago] - at[ago + 1]) / kStepSeconds; }
};

using Window = std::vector<Trail>;  // By ascending id.

struct Fix {
  double time = 0;
  Vec2 at;
};

// Interpolates linearly between two positions, and never goes beyond them.
Vec2 position_between(const Fix& earlier, const Fix& later, double time);

// Throws Error for a position that would overflow a method's arithmetic.
void check_position(double time, Vec2 at);

class History {
 public:
  // Adds a frame. It has the same conditions and errors as GroupFinder::update().
  void add(double time, std::span<const PersonAt> people);

  // The recent tracks of the people in the last frame.
  [[nodiscard]] Window window() const;

  [[nodiscard]] size_t fixes_held() const;

 private:
  std::optional<double> now_;
  std::map<int64_t, std::vector<Fix>> fixes_;  // Oldest first.
};

Window window_at(const Tracks& tracks, size_t frame, double look_back);

}  // namespace crowdcheck::grouping
