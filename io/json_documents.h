// The JSON documents of the results that the libraries offer, as trees. The Python package turns these into
// dictionaries directly, without writing text and parsing it again.
#pragma once

#include "io/inference_report.h"
#include "io/json_parts.h"
#include "io/planning_report.h"
#include "io/report/checking/monitor_report.h"
#include "io/sweep_report.h"

namespace crowdcheck::io {

Json json_document(const CheckReport& report);
Json json_document(const SweepReport& report);
Json json_document(const MonitorReport& report);
Json json_document(const GroupsReport& report);
Json json_document(const PlanReport& report);
Json json_document(const StreamAnswer& answer);

}  // namespace crowdcheck::io
