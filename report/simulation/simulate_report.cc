#include "report/simulation/simulate_report.h"

#include "report/common/json.h"

namespace crowdcheck::report {

std::string to_json(const SimulateReport& report) {
  Json document = document_header_json(report.provenance);
  document["run"] = report.run;
  document["duration"] = report.seconds;
  document["file"] = report.file;
  document["warnings"] = report.warnings;
  document["timing"]["instruction_set"] = report.provenance.instruction_set;
  return json_text(document);
}

}  // namespace crowdcheck::report
