// The text of a single check.
#include <fmt/core.h>

#include "report/checking/check_report.h"
#include "report/checking/result_text.h"
#include "report/common/text_table.h"

namespace crowdcheck::report {
namespace {

std::string check_footer(const CheckReport& report) {
  const checker::Summary& summary = report.summary;
  std::string text =
      '\n' + runs_and_time_text(report, max_runs_of_any_property(summary), summary.seconds) + joint_risk_text(report);
  if (summary.stopped != checker::StopReason::kFinished) {
    text += fmt::format("{} before every property had its runs. The intervals allow for that.\n",
                        stop_reason_text(summary.stopped));
  }
  return text + more_runs_advice(report);
}

}  // namespace

std::string to_text(const CheckReport& report, bool colour) {
  std::vector<std::vector<TextCell>> rows;
  std::string replays;
  for (const checker::PropertyResult& result : report.summary.results) {
    rows.push_back(result_cells(result));
    replays += replay_text(report, result, result.name);
  }
  return format_table(result_columns(report), rows, colour) + (replays.empty() ? "" : "\n") + replays +
         check_footer(report);
}

}  // namespace crowdcheck::report
