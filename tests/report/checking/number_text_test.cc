#include <gmock/gmock.h>

#include <cmath>

#include "report/checking/check_report.h"
#include "report/checking/number_text.h"

namespace crowdcheck::report {
namespace {

using testing::HasSubstr;

TEST(NumberText, KeepTheDigitsOfARareOutcomeAndRoundOutward) {
  checker::PropertyResult result;
  result.rare = {true, 3.21e-19, {2.68e-19, 3.82e-19}, 12, std::nullopt};
  EXPECT_EQ(estimate_text(result).estimate, "3.2e-19");
  EXPECT_EQ(estimate_text(result).interval, "[2.6e-19, 3.9e-19]");
  result.rare->holds = false;
  EXPECT_EQ(estimate_text(result).estimate, "1 - 3.2e-19");
  EXPECT_EQ(estimate_text(result).interval, "[1 - 3.9e-19, 1 - 2.6e-19]");
  EXPECT_EQ(confidence_text(0.0125), "98.75%");
  EXPECT_EQ(confidence_text(0.05 / 7), "99.28%");
}

TEST(NumberText, SpellInfinityAlikeEverywhere) {
  CheckReport report;
  checker::PropertyResult& result = report.summary.results.emplace_back();
  result.measured = {0.9, INFINITY, 7, false, true};
  result.conclusion.interval = {12.3456, INFINITY};
  EXPECT_THAT(to_text(report, false), testing::ContainsRegex(R"(inf +\[12.345, inf\] +0 +7 censored)"));
  EXPECT_THAT(to_json(report), HasSubstr(R"("estimate": "inf")"));
  EXPECT_THAT(to_csv(report), HasSubstr(",inf,12.3456,inf,"));
}

}  // namespace
}  // namespace crowdcheck::report
