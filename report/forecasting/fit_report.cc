#include "report/forecasting/fit_report.h"

#include <fmt/core.h>

#include "report/common/text_table.h"
#include "report/forecasting/forecast_json.h"

namespace crowdcheck::report {

std::string to_text(const FitReport& report, bool colour) {
  ModelParameters before = report.start;
  ModelParameters after = report.fitted.parameters;
  std::vector<std::vector<TextCell>> rows;
  for (const std::string& key : report.fitted.keys) {
    const ParameterInfo& info = parameter_named(key);
    rows.push_back({{key}, {fmt::format("{:g}", info.value_in(before))}, {fmt::format("{:g}", info.value_in(after))}});
  }
  return fmt::format(
      "{}\nFitted to {} person-windows in {} steps. The energy score went from {:.4f} m to {:.4f} m.\n"
      "That is on the recordings that were fitted to, so it is no measure of accuracy: evaluate on others.\n"
      "Use the fit with --set model.fitted={}\n",
      format_table({{"parameter"}, {"before", true}, {"after", true}}, rows, colour), report.windows, report.steps,
      report.fitted.score_before, report.fitted.score_after, report.file);
}

std::string to_json(const FitReport& report) {
  ModelParameters before = report.start;
  ModelParameters after = report.fitted.parameters;
  Json changes = Json::array();
  for (const std::string& key : report.fitted.keys) {
    const ParameterInfo& info = parameter_named(key);
    changes.push_back({{"key", key}, {"before", info.value_in(before)}, {"after", info.value_in(after)}});
  }
  return forecast_document(
      report.provenance,
      {{"model", model_json(report.provenance)},
       {"protocol", protocol_json(report.protocol)},
       {"recordings", report.recordings},
       {"windows", report.windows},
       {"steps", report.steps},
       {"file", report.file},
       {"parameters", changes},
       {"training_score", {{"before", report.fitted.score_before}, {"after", report.fitted.score_after}}},
       {"timing", {{"seconds", report.seconds}}}},
      report.warnings);
}

}  // namespace crowdcheck::report
