#include "io/anomaly_report.h"

#include <fmt/core.h>

#include <numbers>

#include "io/json_parts.h"
#include "io/report_table.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kListedAnomalies = 20;

size_t ranking_total(const AnomalyReport& report, size_t sensing::RankedPerson::*count) {
  size_t total = 0;
  for (const sensing::RankedPerson& person : report.ranking) total += person.*count;
  return total;
}

std::span<const sensing::RankedPerson> listed_anomalies(const AnomalyReport& report, size_t usual) {
  return std::span(report.ranking).first(std::min(report.top.value_or(usual), report.ranking.size()));
}

}  // namespace

std::string to_text(const AnomalyReport& report, bool colour) {
  std::vector<std::vector<TextCell>> rows;
  for (const sensing::RankedPerson& person : listed_anomalies(report, kListedAnomalies)) {
    rows.push_back({{person.id},
                    {fmt::format("{:.4f}", person.peak.anomaly), person.flagged > 0 ? Ink::kRed : Ink::kPlain},
                    {fmt::format("{:.2f}", person.time)},
                    {fmt::format("{:.2f}", person.speed)},
                    {fmt::format("{} of {}", person.flagged, person.windows)}});
  }
  const std::vector<TextColumn> columns = {
      {"person"}, {"anomaly", true}, {"time", true}, {"speed", true}, {"flagged windows", true}};
  std::string text = rows.empty() ? "" : format_table(columns, rows, colour);
  if (const size_t rest = report.ranking.size() - rows.size(); rest > 0) text += fmt::format("and {} more\n", rest);
  if (!text.empty()) text += '\n';
  return text +
         fmt::format("{} of {} people judged by {}; {} of {} windows are above {}, against {:.3g}% of familiar ones\n",
                     report.ranking.size(), report.people, report.weights.name,
                     ranking_total(report, &sensing::RankedPerson::flagged),
                     ranking_total(report, &sensing::RankedPerson::windows), report.threshold,
                     100 * (1 - report.threshold));
}

std::string to_json(const AnomalyReport& report) {
  Json ranking = Json::array();
  for (const sensing::RankedPerson& person : listed_anomalies(report, report.ranking.size())) {
    ranking.push_back({{"id", person.id},
                       {"anomaly", person.peak.anomaly},
                       {"time", person.time},
                       {"speed", person.speed},
                       {"discrepancy", person.peak.discrepancy.angle * 180 / std::numbers::pi},
                       {"windows", person.windows},
                       {"flagged", person.flagged}});
  }
  return json_text({{"format", kReportFormat},
                    {"version", report.version},
                    {"weights", digests_json({report.weights})},
                    {"threshold", report.threshold},
                    {"time", json_or_null(report.time)},
                    {"people", report.people},
                    {"judged", report.ranking.size()},
                    {"windows", ranking_total(report, &sensing::RankedPerson::windows)},
                    {"flagged", ranking_total(report, &sensing::RankedPerson::flagged)},
                    {"ranking", ranking},
                    {"warnings", report.warnings}});
}

}  // namespace crowdcheck::io
