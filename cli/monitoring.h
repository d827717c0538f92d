// From a recording and its formulas to the results of `monitor`.
#pragma once

#include <span>
#include <vector>

#include "cli/command.h"
#include "io/report/checking/monitor_report.h"
#include "models/recording.h"

namespace crowdcheck::cli {

// A recording is one run, so all that it can tell of a comparison is each of its formulas.
std::vector<logic::Property> with_comparisons_apart(std::span<const logic::Property> properties);

// Adds a result to the report for each property. Returns how many states it took.
size_t evaluate_on(Recording& recording, std::span<const logic::Property> properties, const Scene& scene,
                   io::MonitorReport& report);

ExitCode monitor_exit_code(std::span<const io::MonitorResult> results);

}  // namespace crowdcheck::cli
