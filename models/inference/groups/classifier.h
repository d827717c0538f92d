// The method `auto`: logistic regression on a few features of each pair of neighbours. They are few on purpose. The
// labelled scenes differ in what they call a group, and richer models learn those differences and fail on a new scene.
#pragma once

#include <span>
#include <vector>

#include "models/inference/groups/resampled_tracks.h"
#include "models/inference/groups/track_history.h"

namespace crowdcheck::grouping {

struct PairFeatures {
  size_t features_per_pair = 0;
  std::vector<PairScore> pairs;  // In ascending order, and not yet scored.
  std::vector<double> features;  // Indexed as [pair][feature].

  [[nodiscard]] std::span<const double> row(size_t pair) const {
    return std::span(features).subspan(pair * features_per_pair, features_per_pair);
  }
};

// The features of each pair of neighbours, from the last few seconds and from a whole recording.
PairFeatures window_features(const CrowdWindow& window);
PairFeatures recording_features(const ResampledTracks& resampled);

// In a crush everyone keeps close and in step with a dozen others, which then says little about any of them. So
// probabilities are scaled down until nobody is expected to have more companions than this.
inline constexpr double kMaxExpectedCompanions = 3;

// Returns the pairs with their probabilities, without those under 1%. All ids must be below `count`.
std::vector<PairScore> classify_pairs(const PairFeatures& table, std::span<const double> weights, size_t count);

}  // namespace crowdcheck::grouping
