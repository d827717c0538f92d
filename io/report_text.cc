// The text of a single check.
#include <fmt/core.h>

#include "io/check_text.h"
#include "io/report.h"
#include "io/report_table.h"

namespace crowdcheck::io {
namespace {

std::string check_footer(const CheckReport& report) {
  const checker::Summary& summary = report.summary;
  std::string text = '\n' + effort_text(report, runs_taken(summary), summary.seconds) + joint_text(report);
  if (summary.stopped != checker::StopReason::kFinished) {
    text += fmt::format("{} before every property had its runs. The intervals allow for that.\n",
                        stop_text(summary.stopped));
  }
  return text + few_runs_text(report);
}

}  // namespace

std::string to_text(const CheckReport& report, bool colour) {
  std::vector<std::vector<TextCell>> rows;
  std::string replays;
  for (const checker::Result& result : report.summary.results) {
    rows.push_back(result_cells(result));
    replays += replay_text(report, result, result.name);
  }
  return format_table(result_columns(report), rows, colour) + (replays.empty() ? "" : "\n") + replays +
         check_footer(report);
}

}  // namespace crowdcheck::io
