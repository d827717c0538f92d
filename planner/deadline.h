// The time that one decision of the planner may take.
#pragma once

#include <limits>
#include <optional>

#include "checker/scheduling/progress_timer.h"

namespace crowdcheck::planner {

// The clock starts when the deadline is made. Its methods take a fraction of the time allowed, where 1 is all of it.
// Without a limit no fraction ever passes, so that results do not depend on the clock.
class Deadline {
 public:
  Deadline() = default;
  explicit Deadline(std::optional<double> seconds) : seconds_(seconds) {}

  [[nodiscard]] double seconds_until(double fraction) const {
    return seconds_ ? fraction * *seconds_ - stopwatch_.seconds() : std::numeric_limits<double>::infinity();
  }
  [[nodiscard]] bool has_passed(double fraction) const { return seconds_until(fraction) <= 0; }

 private:
  checker::Stopwatch stopwatch_;
  std::optional<double> seconds_;
};

}  // namespace crowdcheck::planner
