// Weighted logistic regression with a ridge penalty.
#pragma once

#include <span>
#include <vector>

namespace crowdcheck::fit {

struct Examples {
  std::vector<double> features;  // [example][feature]
  std::vector<double> labels;    // 0 or 1.
};

// Each set weighs in inverse proportion to its positives, so that a large scene does not drown the others.
std::vector<double> fit_logistic(std::span<const Examples* const> sets, double ridge);

}  // namespace crowdcheck::fit
