// Weighted logistic regression with a ridge penalty.
#pragma once

#include <span>
#include <vector>

namespace crowdcheck::fit {

struct LabelledFeatures {
  std::vector<double> features;  // [example][feature]
  std::vector<double> labels;    // 0 or 1.
};

// Returns the weights. Each set counts in inverse proportion to its number of positive examples, so that a large scene
// does not outweigh the others.
std::vector<double> fit_logistic(std::span<const LabelledFeatures* const> sets, double ridge);

}  // namespace crowdcheck::fit
