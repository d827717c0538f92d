#include "app/checking/verdict_bisection.h"

#include <bit>

namespace crowdcheck::app {

int VerdictBisection::max_steps() const { return 2 + static_cast<int>(std::bit_width(last_index_ - 1)); }

std::optional<uint64_t> VerdictBisection::next() const {
  if (outcome() != report::SearchOutcome::kUnfinished) return std::nullopt;
  if (holds_at_ && fails_at_) return (*holds_at_ + *fails_at_) / 2;
  return steps_ == 0 ? 0 : last_index_;
}

void VerdictBisection::record(checker::Verdict verdict) {
  const std::optional<uint64_t> index = next();
  ++steps_;
  if (verdict == checker::Verdict::kUndecided) {
    undecided_at_ = index;
  } else {
    (verdict == checker::Verdict::kHolds ? holds_at_ : fails_at_) = index;
  }
}

report::SearchOutcome VerdictBisection::outcome() const {
  if (steps_ < 2) return report::SearchOutcome::kUnfinished;
  if (undecided_at_) return report::SearchOutcome::kUndecided;
  if (!fails_at_) return report::SearchOutcome::kHoldsAtBothEnds;
  if (!holds_at_) return report::SearchOutcome::kFailsAtBothEnds;
  const bool adjacent = *holds_at_ + 1 == *fails_at_ || *fails_at_ + 1 == *holds_at_;
  return adjacent ? report::SearchOutcome::kFound : report::SearchOutcome::kUnfinished;
}

}  // namespace crowdcheck::app
