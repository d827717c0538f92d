#include "app/checking/verdict_bisection.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace crowdcheck::app {
namespace {

using checker::Verdict;
using io::SweepRange;
using report::SearchOutcome;
using testing::ElementsAre;

template <typename Oracle>
VerdictBisection run_bisection(uint64_t size, const Oracle& verdict_at) {
  VerdictBisection bisection(size);
  while (const std::optional<uint64_t> index = bisection.next()) bisection.record(verdict_at(*index));
  return bisection;
}

TEST(VerdictBisection, FindsEveryChangeInTheStepsThatItPromises) {
  for (uint64_t size = 2; size <= 70; ++size) {
    int most = 0;
    for (uint64_t change = 1; change < size; ++change) {
      for (const bool rises : {true, false}) {
        const VerdictBisection done =
            run_bisection(size, [&](uint64_t k) { return (k >= change) == rises ? Verdict::kHolds : Verdict::kFails; });
        ASSERT_EQ(done.outcome(), SearchOutcome::kFound);
        ASSERT_EQ(done.holds_at(), rises ? change : change - 1);
        ASSERT_EQ(done.fails_at(), rises ? change - 1 : change);
        most = std::max(most, done.steps());
      }
    }
    EXPECT_EQ(most, VerdictBisection(size).max_steps()) << size;
  }
}

// An exponential wait is over by time t with a chance of 1 - exp(-t), which is 0.95 at ln 20.
TEST(VerdictBisection, BracketsTheRootOfAClosedForm) {
  const SweepRange range("--const t", "0:1e-6:100");
  const VerdictBisection done = run_bisection(
      range.size(), [&](uint64_t k) { return 1 - std::exp(-range.at(k)) >= 0.95 ? Verdict::kHolds : Verdict::kFails; });
  EXPECT_EQ(range.at(done.fails_at().value()), std::floor(std::log(20) * 1e6) / 1e6);
  EXPECT_EQ(range.at(done.holds_at().value()), std::ceil(std::log(20) * 1e6) / 1e6);
}

TEST(VerdictBisection, StopsWhereItCannotGoOn) {
  EXPECT_EQ(run_bisection(9, [](uint64_t) { return Verdict::kHolds; }).outcome(), SearchOutcome::kHoldsAtBothEnds);
  EXPECT_EQ(run_bisection(9, [](uint64_t) { return Verdict::kFails; }).outcome(), SearchOutcome::kFailsAtBothEnds);
  const VerdictBisection stuck = run_bisection(9, [](uint64_t k) {
    if (k == 6) return Verdict::kUndecided;
    return k > 6 ? Verdict::kHolds : Verdict::kFails;
  });
  EXPECT_EQ(stuck.outcome(), SearchOutcome::kUndecided);
  EXPECT_THAT((std::vector{stuck.fails_at(), stuck.undecided_at(), stuck.holds_at()}), ElementsAre(4, 6, 8));
}

}  // namespace
}  // namespace crowdcheck::app
