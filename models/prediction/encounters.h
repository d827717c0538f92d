// Who comes near whom, among simultaneous paths.
#pragma once

#include <span>
#include <vector>

#include "models/prediction/path_scores.h"

namespace crowdcheck {

// How many people come within `metres` of another, from the first point of their paths on.
double count_colliding(std::span<const PathView> paths, double metres);

// People who start over `far` apart and come within `close`.
class ClosePasses {
 public:
  ClosePasses(std::span<const Vec2> starts, double far, double close);

  [[nodiscard]] bool is_possible_for(size_t person) const { return has_far_other_[person]; }

  // Whether each person has one, on these paths from the starts.
  [[nodiscard]] std::vector<bool> among(std::span<const PathView> paths) const;

 private:
  std::vector<Vec2> starts_;
  double close_;
  std::vector<std::pair<size_t, size_t>> far_pairs_;
  std::vector<bool> has_far_other_;
};

}  // namespace crowdcheck
