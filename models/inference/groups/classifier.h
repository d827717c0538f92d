// The method `auto`: logistic regression on a few features of each pair of neighbours. They are few on purpose. The
// labelled scenes differ in what they call a group, and richer models learn those differences and fail on a new scene.
#pragma once

#include <span>
#include <vector>

#include "models/inference/groups/paths.h"
#include "models/inference/groups/window.h"

namespace crowdcheck::grouping {

struct Evidence {
  size_t width = 0;
  std::vector<PairScore> pairs;  // In ascending order, and not yet scored.
  std::vector<double> features;  // Indexed as [pair][feature].

  [[nodiscard]] std::span<const double> of(size_t pair) const {
    return std::span(features).subspan(pair * width, width);
  }
};

// The features of each pair of neighbours, from the last few seconds and from a whole recording.
Evidence moment_evidence(const Window& window);
Evidence recording_evidence(const Paths& paths);

// In a crush everyone keeps close and in step with a dozen others, which then says little about any of them. So
// probabilities are scaled down until nobody is expected to have more companions than this.
inline constexpr double kMostExpectedCompanions = 3;

// Returns the pairs with their probabilities, without those under 1%. All ids must be below `count`.
std::vector<PairScore> classify(const Evidence& evidence, std::span<const double> weights, size_t count);

}  // namespace crowdcheck::grouping
