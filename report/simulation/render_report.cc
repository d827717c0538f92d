#include "report/simulation/render_report.h"

#include "report/common/json.h"

namespace crowdcheck::report {

std::string to_json(const RenderReport& report) {
  const Provenance& provenance = report.provenance;
  return json_text(with_weights({{"format", kReportFormat},
                                 {"version", provenance.version},
                                 {"seed", provenance.seed},
                                 {"model", model_json(provenance)},
                                 {"run", report.run},
                                 {"duration", report.duration},
                                 {"fps", report.fps},
                                 {"cameras", report.cameras},
                                 {"frames", report.frames},
                                 {"detections", json_or_null(report.detections)},
                                 {"output", report.output},
                                 {"warnings", report.warnings},
                                 {"timing", {{"instruction_set", provenance.instruction_set}}}},
                                provenance));
}

}  // namespace crowdcheck::report
