#include "models/prediction/encounters.h"

#include <algorithm>
#include <array>

#include "simulator/shape.h"

namespace crowdcheck {
namespace {

// The bounding boxes rule out most pairs, without a comparison of their trajectories.
Box box_round_path(Vec2 start, PathView path, double margin) {
  Box box = {start, start};
  for (const Vec2 at : path) box.include(at);
  return box.grown(margin);
}

}  // namespace

double count_colliding(std::span<const PathView> paths, double metres) {
  std::vector<Box> boxes(paths.size());
  std::vector<bool> collides(paths.size());
  for (size_t a = 0; a < paths.size(); ++a) {
    boxes[a] = box_round_path(paths[a].front(), paths[a], metres / 2);
    for (size_t b = 0; b < a; ++b) {
      if (boxes[a].meets(boxes[b]) && closest_approach(paths[a], paths[b]) < metres) collides[a] = collides[b] = true;
    }
  }
  return static_cast<double>(std::count(collides.begin(), collides.end(), true));
}

ClosePasses::ClosePasses(std::span<const Vec2> starts, double far, double close)
    : starts_(starts.begin(), starts.end()), close_(close), has_far_other_(starts.size()) {
  for (size_t a = 0; a < starts.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      if (norm(starts[a] - starts[b]) <= far) continue;
      far_pairs_.emplace_back(a, b);
      has_far_other_[a] = has_far_other_[b] = true;
    }
  }
}

std::vector<bool> ClosePasses::among(std::span<const PathView> paths) const {
  std::vector<Box> boxes(paths.size());
  for (size_t k = 0; k < paths.size(); ++k) boxes[k] = box_round_path(starts_[k], paths[k], close_ / 2);
  std::vector<bool> passes(paths.size());
  for (const auto& [a, b] : far_pairs_) {
    if (!boxes[a].meets(boxes[b]) || (passes[a] && passes[b])) continue;
    if (closest_approach(paths[a], paths[b]) < close_ ||
        closest_approach(std::array{starts_[a], paths[a][0]}, std::array{starts_[b], paths[b][0]}) < close_) {
      passes[a] = passes[b] = true;
    }
  }
  return passes;
}

}  // namespace crowdcheck
