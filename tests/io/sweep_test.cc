#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/sweep/bisection.h"
#include "io/sweep/range.h"
#include "tests/io/scratch.h"

namespace crowdcheck::io {
namespace {

using checker::Verdict;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<double> range_values(std::string_view text) {
  const SweepRange range("--const k", text);
  std::vector<double> values;
  for (uint64_t k = 0; k < range.size(); ++k) values.push_back(range.at(k));
  return values;
}

template <typename Oracle>
Bisection bisected(uint64_t size, const Oracle& verdict_at) {
  Bisection bisection(size);
  while (const std::optional<uint64_t> index = bisection.next()) bisection.record(verdict_at(*index));
  return bisection;
}

TEST(SweepRange, GivesTheDecimalsThatOneWouldType) {
  EXPECT_THAT(range_values("0.1:0.1:0.3"), ElementsAre(0.1, 0.2, 0.3));
  EXPECT_THAT(range_values("0.3 : -0.15 : -.3"), ElementsAre(0.3, 0.15, 0, -0.15, -0.3));
  EXPECT_THAT(range_values("0:4e2:1e3"), ElementsAre(0, 400, 800));
  EXPECT_THAT(range_values("1e-20:1e-20:3e-20"), ElementsAre(1e-20, 2e-20, 3e-20));
  EXPECT_THAT(range_values("2:1:2"), ElementsAre(2));
  // Division rounds correctly, so k / 100 is the double nearest to that many hundredths.
  for (int step = 1; step < 60; ++step) {
    const std::vector<double> values = range_values(fmt::format("-0.07:{}:{}", step / 100.0, (50 * step - 7) / 100.0));
    ASSERT_EQ(values.size(), 51);
    for (int k = 0; k <= 50; ++k) EXPECT_EQ(values[k], (k * step - 7) / 100.0);
  }
}

TEST(SweepRange, IsThreeNumbersAndNothingElse) {
  for (const char* text : {"1", "1:2", "1:2:3:4", "1::3", "{1: 0.5, 2: 0.5}", "a:b:c", "'1:2:3'", "0:1:inf"}) {
    EXPECT_FALSE(SweepRange::is_spelt_by(text)) << text;
  }
}

TEST(SweepRange, RefusesStepsThatLeadNowhere) {
  const std::vector<std::pair<std::string, std::string>> cases = {{"0:0:1", "--const k=0:0:1: the step is 0"},
                                                                  {"1:2:0.1", "away from 0.1"},
                                                                  {"0:10:1", "passes 1"},
                                                                  {"1:1e-17:2", "15 digits"},
                                                                  {"-1e308:1e-308:1e308", "15 digits"}};
  for (const auto& bad : cases) EXPECT_THAT(error_from([&] { range_values(bad.first); }), HasSubstr(bad.second));
}

TEST(Bisection, FindsEveryChangeInTheStepsThatItPromises) {
  for (uint64_t size = 2; size <= 70; ++size) {
    int most = 0;
    for (uint64_t change = 1; change < size; ++change) {
      for (const bool rises : {true, false}) {
        const Bisection done =
            bisected(size, [&](uint64_t k) { return (k >= change) == rises ? Verdict::kHolds : Verdict::kFails; });
        ASSERT_EQ(done.outcome(), SearchOutcome::kFound);
        ASSERT_EQ(done.holds_at(), rises ? change : change - 1);
        ASSERT_EQ(done.fails_at(), rises ? change - 1 : change);
        most = std::max(most, done.steps());
      }
    }
    EXPECT_EQ(most, Bisection(size).most_steps()) << size;
  }
}

// An exponential wait is over by time t with a chance of 1 - exp(-t), which is 0.95 at ln 20.
TEST(Bisection, BracketsTheRootOfAClosedForm) {
  const SweepRange range("--const t", "0:1e-6:100");
  const Bisection done = bisected(
      range.size(), [&](uint64_t k) { return 1 - std::exp(-range.at(k)) >= 0.95 ? Verdict::kHolds : Verdict::kFails; });
  EXPECT_EQ(range.at(done.fails_at().value()), std::floor(std::log(20) * 1e6) / 1e6);
  EXPECT_EQ(range.at(done.holds_at().value()), std::ceil(std::log(20) * 1e6) / 1e6);
}

TEST(Bisection, StopsWhereItCannotGoOn) {
  EXPECT_EQ(bisected(9, [](uint64_t) { return Verdict::kHolds; }).outcome(), SearchOutcome::kHoldsAtBothEnds);
  EXPECT_EQ(bisected(9, [](uint64_t) { return Verdict::kFails; }).outcome(), SearchOutcome::kFailsAtBothEnds);
  const Bisection stuck = bisected(9, [](uint64_t k) {
    if (k == 6) return Verdict::kUndecided;
    return k > 6 ? Verdict::kHolds : Verdict::kFails;
  });
  EXPECT_EQ(stuck.outcome(), SearchOutcome::kUndecided);
  EXPECT_THAT((std::vector{stuck.fails_at(), stuck.undecided_at(), stuck.holds_at()}), ElementsAre(4, 6, 8));
}

}  // namespace
}  // namespace crowdcheck::io
