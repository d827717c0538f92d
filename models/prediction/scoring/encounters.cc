#include "models/prediction/scoring/encounters.h"

#include <algorithm>
#include <array>

#include "simulator/geometry/shape.h"

namespace crowdcheck {
namespace {

// The bounding boxes rule out most pairs, without a comparison of their trajectories.
Box trajectory_bounds(Vec2 start, TrajectoryView trajectory, double margin) {
  Box box = {start, start};
  for (const Vec2 at : trajectory) box.extend_to(at);
  return box.expanded(margin);
}

}  // namespace

double count_colliding(std::span<const TrajectoryView> trajectories, double metres) {
  std::vector<Box> boxes(trajectories.size());
  std::vector<bool> collides(trajectories.size());
  for (size_t a = 0; a < trajectories.size(); ++a) {
    boxes[a] = trajectory_bounds(trajectories[a].front(), trajectories[a], metres / 2);
    for (size_t b = 0; b < a; ++b) {
      if (boxes[a].intersects(boxes[b]) && closest_approach(trajectories[a], trajectories[b]) < metres)
        collides[a] = collides[b] = true;
    }
  }
  return static_cast<double>(std::count(collides.begin(), collides.end(), true));
}

ClosePassFinder::ClosePassFinder(std::span<const Vec2> starts, double far, double close)
    : starts_(starts.begin(), starts.end()), close_(close), has_far_other_(starts.size()) {
  for (size_t a = 0; a < starts.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      if (norm(starts[a] - starts[b]) <= far) continue;
      far_pairs_.emplace_back(a, b);
      has_far_other_[a] = has_far_other_[b] = true;
    }
  }
}

std::vector<bool> ClosePassFinder::find_in(std::span<const TrajectoryView> trajectories) const {
  std::vector<Box> boxes(trajectories.size());
  for (size_t k = 0; k < trajectories.size(); ++k)
    boxes[k] = trajectory_bounds(starts_[k], trajectories[k], close_ / 2);
  std::vector<bool> passes(trajectories.size());
  for (const auto& [a, b] : far_pairs_) {
    if (!boxes[a].intersects(boxes[b]) || (passes[a] && passes[b])) continue;
    if (closest_approach(trajectories[a], trajectories[b]) < close_ ||
        closest_approach(std::array{starts_[a], trajectories[a][0]}, std::array{starts_[b], trajectories[b][0]}) <
            close_) {
      passes[a] = passes[b] = true;
    }
  }
  return passes;
}

}  // namespace crowdcheck
