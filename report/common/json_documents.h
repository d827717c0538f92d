// The JSON documents of the results that the libraries offer, as trees. The Python package turns these into
// dictionaries directly, without writing text and parsing it again.
#pragma once

#include "report/checking/monitor_report.h"
#include "report/checking/sweep_report.h"
#include "report/common/json.h"
#include "report/planning/plan_and_trial_report.h"
#include "report/recordings/groups_report.h"

namespace crowdcheck::report {

Json json_document(const CheckReport& report);
Json json_document(const SweepReport& report);
Json json_document(const MonitorReport& report);
Json json_document(const GroupsReport& report);
Json json_document(const PlanReport& report);
Json json_document(const StreamAnswer& answer);

}  // namespace crowdcheck::report
