// Where along a range a verdict changes.
#pragma once

#include <cstdint>
#include <optional>

#include "checker/stopping_rule.h"

namespace crowdcheck::io {

enum class SearchOutcome { kUnfinished, kFound, kHoldsAtBothEnds, kFailsAtBothEnds, kUndecided };

// Over the indices 0 to size - 1: both ends first, then the middle of what is left.
//
// If the probability is monotone, the first wrong "holds" can come only at an index on the path to the true change,
// and that path has at most most_steps() of them; likewise a wrong "fails". So risks divided by that number bound those
// of the whole search, even though its steps share their runs.
class Bisection {
 public:
  // `size` is at least 2.
  explicit Bisection(uint64_t size) : last_(size - 1) {}

  [[nodiscard]] int most_steps() const;

  // The index to check now. Absent once there is an outcome.
  [[nodiscard]] std::optional<uint64_t> next() const;

  // The verdict at next().
  void record(checker::Verdict verdict);

  [[nodiscard]] SearchOutcome outcome() const;
  [[nodiscard]] int steps() const { return steps_; }

  // Where each verdict was last given. The first two close in on the change, and are neighbours once it is found.
  [[nodiscard]] std::optional<uint64_t> holds_at() const { return holds_at_; }
  [[nodiscard]] std::optional<uint64_t> fails_at() const { return fails_at_; }
  [[nodiscard]] std::optional<uint64_t> undecided_at() const { return undecided_at_; }

 private:
  uint64_t last_;
  int steps_ = 0;
  std::optional<uint64_t> holds_at_;
  std::optional<uint64_t> fails_at_;
  std::optional<uint64_t> undecided_at_;
};

}  // namespace crowdcheck::io
