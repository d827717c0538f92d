#include "report/checking/monitor_report.h"

#include <fmt/core.h>

#include "report/common/json.h"
#include "report/common/json_documents.h"
#include "report/common/text_table.h"

namespace crowdcheck::report {
namespace {

// Adding zero turns -0 into 0.
TextCell monitor_number_cell(std::optional<double> number) {
  return {number ? fmt::format("{:.6g}", *number + 0.0) : "-"};
}

std::vector<TextCell> monitor_row(const MonitorResult& result) {
  if (result.is_measure) return {{result.name}, {}, {}, monitor_number_cell(result.measure)};
  const logic::OfflineVerdict& evaluation = result.evaluation;
  TextCell value = {"undecided", TextStyle::kYellow};
  if (evaluation.value)
    value = *evaluation.value ? TextCell{"true", TextStyle::kGreen} : TextCell{"false", TextStyle::kRed};
  return {{result.name}, value, monitor_number_cell(evaluation.robustness), {}};
}

Json monitor_result_json(const MonitorResult& result) {
  const std::optional<double> robustness = result.evaluation.robustness;
  Json json = {{"name", result.name},
               {"query", result.query},
               {"value", json_or_null(result.evaluation.value)},
               {"robustness", robustness ? json_number(*robustness) : Json()}};
  if (result.is_measure) json["measure"] = result.measure ? json_number(*result.measure) : Json();
  json["warnings"] = result.warnings;
  return json;
}

}  // namespace

std::string to_text(const MonitorReport& report, bool colour) {
  std::vector<std::vector<TextCell>> rows;
  for (const MonitorResult& result : report.results) rows.push_back(monitor_row(result));
  return format_table({{"property"}, {"value"}, {"robustness", true}, {"measure", true}}, rows, colour);
}

Json json_document(const MonitorReport& report) {
  Json document = {{"format", kReportFormat}, {"version", report.version}};
  Json& results = document["results"] = Json::array();
  for (const MonitorResult& result : report.results) results.push_back(monitor_result_json(result));
  document["warnings"] = report.warnings;
  return document;
}

std::string to_json(const MonitorReport& report) { return json_text(json_document(report)); }

}  // namespace crowdcheck::report
