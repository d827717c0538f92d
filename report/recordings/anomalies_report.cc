#include "report/recordings/anomalies_report.h"

#include <fmt/core.h>

#include <numbers>

#include "report/common/json.h"
#include "report/common/text_table.h"

namespace crowdcheck::report {
namespace {

constexpr size_t kDefaultListedPeople = 20;

size_t sum_over_ranking(const AnomalyReport& report, size_t sensing::RankedPerson::*count) {
  size_t total = 0;
  for (const sensing::RankedPerson& person : report.ranking) total += person.*count;
  return total;
}

std::span<const sensing::RankedPerson> people_to_list(const AnomalyReport& report, size_t default_count) {
  return std::span(report.ranking).first(std::min(report.top.value_or(default_count), report.ranking.size()));
}

}  // namespace

std::string to_text(const AnomalyReport& report, bool colour) {
  std::vector<std::vector<TextCell>> rows;
  for (const sensing::RankedPerson& person : people_to_list(report, kDefaultListedPeople)) {
    rows.push_back(
        {{person.id},
         {fmt::format("{:.4f}", person.peak.anomaly), person.flagged_windows > 0 ? TextStyle::kRed : TextStyle::kPlain},
         {fmt::format("{:.2f}", person.peak_time)},
         {fmt::format("{:.2f}", person.peak_speed)},
         {fmt::format("{} of {}", person.flagged_windows, person.windows)}});
  }
  const std::vector<TextColumn> columns = {
      {"person"}, {"anomaly", true}, {"time", true}, {"speed", true}, {"flagged windows", true}};
  std::string text = rows.empty() ? "" : format_table(columns, rows, colour);
  if (const size_t rest = report.ranking.size() - rows.size(); rest > 0) text += fmt::format("and {} more\n", rest);
  if (!text.empty()) text += '\n';
  return text +
         fmt::format("{} of {} people judged by {}; {} of {} windows are above {}, against {:.3g}% of familiar ones\n",
                     report.ranking.size(), report.people, report.weights.name,
                     sum_over_ranking(report, &sensing::RankedPerson::flagged_windows),
                     sum_over_ranking(report, &sensing::RankedPerson::windows), report.threshold,
                     100 * (1 - report.threshold));
}

std::string to_json(const AnomalyReport& report) {
  Json ranking = Json::array();
  for (const sensing::RankedPerson& person : people_to_list(report, report.ranking.size())) {
    ranking.push_back({{"id", person.id},
                       {"anomaly", person.peak.anomaly},
                       {"time", person.peak_time},
                       {"speed", person.peak_speed},
                       {"discrepancy", person.peak.discrepancy.angle_radians * 180 / std::numbers::pi},
                       {"windows", person.windows},
                       {"flagged", person.flagged_windows}});
  }
  return json_text({{"format", kReportFormat},
                    {"version", report.version},
                    {"weights", digests_json({report.weights})},
                    {"threshold", report.threshold},
                    {"time", json_or_null(report.time)},
                    {"people", report.people},
                    {"judged", report.ranking.size()},
                    {"windows", sum_over_ranking(report, &sensing::RankedPerson::windows)},
                    {"flagged", sum_over_ranking(report, &sensing::RankedPerson::flagged_windows)},
                    {"ranking", ranking},
                    {"warnings", report.warnings}});
}

}  // namespace crowdcheck::report
