// Finds collisions and close passes among trajectories that have the same times.
#pragma once

#include <span>
#include <vector>

#include "models/prediction/scoring/trajectory_scores.h"

namespace crowdcheck {

// Returns how many people come within `metres` of another, from the first point of their trajectories on.
double count_colliding(std::span<const TrajectoryView> trajectories, double metres);

// Finds close passes: two people who start more than `far` metres apart and come within `close` metres.
class ClosePassFinder {
 public:
  ClosePassFinder(std::span<const Vec2> starts, double far, double close);

  [[nodiscard]] bool is_possible_for(size_t person) const { return has_far_other_[person]; }

  // Returns whether each person has a close pass, if they walk from their starting positions along these trajectories.
  [[nodiscard]] std::vector<bool> find_in(std::span<const TrajectoryView> trajectories) const;

 private:
  std::vector<Vec2> starts_;
  double close_;
  std::vector<std::pair<size_t, size_t>> far_pairs_;
  std::vector<bool> has_far_other_;
};

}  // namespace crowdcheck
