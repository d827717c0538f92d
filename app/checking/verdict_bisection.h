// Finds by bisection the value in a range at which a property's verdict changes.
#pragma once

#include <cstdint>
#include <optional>

#include "checker/statistics/stopping_rule.h"
#include "report/checking/sweep_report.h"

namespace crowdcheck::app {

// Searches the indices 0 to size - 1. It checks both ends first, and then the middle of what is left.
//
// If the probability is monotone, the first wrong "holds" can come only at an index on the path to the true change, and
// that path has at most max_steps() indices. The same is true of a wrong "fails". So dividing the risks by that number
// bounds those of the whole search, even though its steps share their runs.
class VerdictBisection {
 public:
  // `size` is at least 2.
  explicit VerdictBisection(uint64_t size) : last_index_(size - 1) {}

  [[nodiscard]] int max_steps() const;

  // Returns the index to check next, or nothing once there is an outcome.
  [[nodiscard]] std::optional<uint64_t> next() const;

  // Records the verdict at the index that next() gave.
  void record(checker::Verdict verdict);

  [[nodiscard]] report::SearchOutcome outcome() const;
  [[nodiscard]] int steps() const { return steps_; }

  // These give the index at which each verdict was last recorded. The first two close in on the change, and are
  // neighbours once it is found.
  [[nodiscard]] std::optional<uint64_t> holds_at() const { return holds_at_; }
  [[nodiscard]] std::optional<uint64_t> fails_at() const { return fails_at_; }
  [[nodiscard]] std::optional<uint64_t> undecided_at() const { return undecided_at_; }

 private:
  uint64_t last_index_;
  int steps_ = 0;
  std::optional<uint64_t> holds_at_;
  std::optional<uint64_t> fails_at_;
  std::optional<uint64_t> undecided_at_;
};

}  // namespace crowdcheck::app
