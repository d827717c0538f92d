// The time that one answer may take.
#pragma once

#include <limits>
#include <optional>

#include "checker/watch.h"

namespace crowdcheck::planner {

// The clock starts when it is made. Without a limit no share of it is ever used up, so nothing depends on the clock.
class Deadline {
 public:
  Deadline() = default;
  explicit Deadline(std::optional<double> seconds) : seconds_(seconds) {}

  [[nodiscard]] double seconds_until(double share) const {
    return seconds_ ? share * *seconds_ - stopwatch_.seconds() : std::numeric_limits<double>::infinity();
  }
  [[nodiscard]] bool past(double share) const { return seconds_until(share) <= 0; }

 private:
  checker::Stopwatch stopwatch_;
  std::optional<double> seconds_;
};

}  // namespace crowdcheck::planner
