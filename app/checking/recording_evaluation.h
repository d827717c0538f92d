// Evaluates properties on a recording, which is one given run.
#pragma once

#include <span>
#include <vector>

#include "logic/property.h"
#include "models/recordings/recording.h"
#include "report/checking/monitor_report.h"

namespace crowdcheck::app {

// Replaces each comparison of two probabilities by its two formulas, since one run can tell no more about it.
std::vector<logic::Property> split_comparisons(std::span<const logic::Property> properties);

// Adds a result to the report for each property, and returns how many of the recording's states they needed.
size_t evaluate_on(Recording& recording, std::span<const logic::Property> properties, const Scene& scene,
                   report::MonitorReport& report);

}  // namespace crowdcheck::app
