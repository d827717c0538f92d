#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/scene/sweep_range.h"
#include "tests/io/scratch_folder.h"

namespace crowdcheck::io {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<double> range_values(std::string_view text) {
  const SweepRange range("--const k", text);
  std::vector<double> values;
  for (uint64_t k = 0; k < range.size(); ++k) values.push_back(range.at(k));
  return values;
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
    EXPECT_FALSE(SweepRange::is_range_text(text)) << text;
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

}  // namespace
}  // namespace crowdcheck::io
