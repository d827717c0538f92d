// Formats estimates, intervals and confidence levels for people. Intervals are rounded outwards and confidence levels
// downwards, so rounding never claims more than is known.
#pragma once

#include <string>

#include "checker/summary.h"

namespace crowdcheck::report {

// Returns "95%" for a risk of 0.05.
std::string confidence_text(double risk);

struct EstimateText {
  std::string estimate;  // "-" if there is none.
  std::string interval;
};

// Both parts have enough digits to show the interval's width. A probability very near 1 is written as 1 - 3.2e-09.
EstimateText estimate_text(const checker::PropertyResult& result);

// Returns a text such as "0.612 against 0.701". The result must be a comparison with at least one run.
std::string comparison_text(const checker::PropertyResult& result);

}  // namespace crowdcheck::report
