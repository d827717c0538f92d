#include "app/checking/verdict_bisection.h"

#include <bit>

namespace crowdcheck::app {

int Bisection::most_steps() const { return 2 + static_cast<int>(std::bit_width(last_ - 1)); }

std::optional<uint64_t> Bisection::next() const {
  if (outcome() != io::SearchOutcome::kUnfinished) return std::nullopt;
  if (holds_at_ && fails_at_) return (*holds_at_ + *fails_at_) / 2;
  return steps_ == 0 ? 0 : last_;
}

void Bisection::record(checker::Verdict verdict) {
  const std::optional<uint64_t> index = next();
  ++steps_;
  if (verdict == checker::Verdict::kUndecided) {
    undecided_at_ = index;
  } else {
    (verdict == checker::Verdict::kHolds ? holds_at_ : fails_at_) = index;
  }
}

io::SearchOutcome Bisection::outcome() const {
  if (steps_ < 2) return io::SearchOutcome::kUnfinished;
  if (undecided_at_) return io::SearchOutcome::kUndecided;
  if (!fails_at_) return io::SearchOutcome::kHoldsAtBothEnds;
  if (!holds_at_) return io::SearchOutcome::kFailsAtBothEnds;
  const bool adjacent = *holds_at_ + 1 == *fails_at_ || *fails_at_ + 1 == *holds_at_;
  return adjacent ? io::SearchOutcome::kFound : io::SearchOutcome::kUnfinished;
}

}  // namespace crowdcheck::app
