#include "io/report/simulation/simulate_report.h"

#include "io/json_parts.h"

namespace crowdcheck::io {

std::string to_json(const SimulateReport& report) {
  Json document = provenance_json(report.provenance);
  document["run"] = report.run;
  document["duration"] = report.seconds;
  document["file"] = report.file;
  document["warnings"] = report.warnings;
  document["timing"]["instruction_set"] = report.provenance.instruction_set;
  return json_text(document);
}

}  // namespace crowdcheck::io
