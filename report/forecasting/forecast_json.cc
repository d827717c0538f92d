#include "report/forecasting/forecast_json.h"

namespace crowdcheck::report {

std::string forecast_document(const Provenance& provenance, const Json& body, const Warnings& warnings) {
  Json document = {{"format", kReportFormat}, {"version", provenance.version}, {"seed", provenance.seed}};
  document.update(body);
  if (body.contains("model")) document = with_weights(std::move(document), provenance);
  document["warnings"] = warnings;
  document["timing"]["instruction_set"] = provenance.instruction_set;
  return json_text(document);
}

Json protocol_json(const ForecastProtocol& protocol) {
  return {{"seen", protocol.observed_samples},
          {"predicted", protocol.predicted_samples},
          {"every", protocol.interval_seconds}};
}

}  // namespace crowdcheck::report
