// Estimates, intervals and risks as people read them. Rounding never claims more than is known.
#pragma once

#include <string>

#include "checker/summary.h"

namespace crowdcheck::io {

// "95%" for a risk of 0.05.
std::string confidence_text(double risk);

struct EstimateText {
  std::string estimate;  // "-" if there is none.
  std::string interval;
};

// Both with enough digits to tell the interval's width. A probability very near 1 is written as 1 - 3.2e-09.
EstimateText estimate_text(const checker::Result& result);

// "0.612 against 0.701", of a comparison that has had runs.
std::string compared_text(const checker::Result& result);

}  // namespace crowdcheck::io
