// Accumulates a number over the states of a run, for the measures `highest`, `lowest` and `average`.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "logic/property.h"
#include "logic/truth.h"

namespace crowdcheck::logic {

inline constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

class MeasureAccumulator {
 public:
  // Adds a number. If it is undefined, it is skipped and the result is false.
  bool add(double number) {
    if (std::isnan(number)) return false;
    lowest_ = std::min(lowest_, number);
    highest_ = std::max(highest_, number);
    sum_ += number;
    ++count_;
    return true;
  }

  [[nodiscard]] double value(Measure::Kind kind) const {
    if (count_ == 0) return kNoValue;
    // Rounding must not carry an average out of a range that all its terms are in. Adding 0 turns -0 into 0.
    if (kind == Measure::Kind::kAverage) return std::clamp(sum_ / count_, lowest_, highest_) + 0.0;
    return (kind == Measure::Kind::kHighest ? highest_ : lowest_) + 0.0;
  }

 private:
  double lowest_ = kInfinity;
  double highest_ = -kInfinity;
  double sum_ = 0;
  double count_ = 0;
};

}  // namespace crowdcheck::logic
