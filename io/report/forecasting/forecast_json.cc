#include "io/report/forecasting/forecast_json.h"

namespace crowdcheck::io {

std::string forecast_document(const Provenance& provenance, const Json& body, const Warnings& warnings) {
  Json document = {{"format", kReportFormat}, {"version", provenance.version}, {"seed", provenance.seed}};
  document.update(body);
  if (body.contains("model")) document = with_weights(std::move(document), provenance);
  document["warnings"] = warnings;
  document["timing"]["instruction_set"] = provenance.instruction_set;
  return json_text(document);
}

Json protocol_json(const Protocol& protocol) {
  return {{"seen", protocol.seen}, {"predicted", protocol.predicted}, {"every", protocol.every}};
}

}  // namespace crowdcheck::io
