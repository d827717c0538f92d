// The parts of a check's text, of which a sweep's is made too.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/report.h"
#include "io/report_table.h"

namespace crowdcheck::io {

std::vector<TextColumn> result_columns(const CheckReport& report);
std::vector<TextCell> result_cells(const checker::Result& result);

// The command that writes a run to a file whose name begins with `stem`, as an indented line.
std::string replay_line(const CheckedScene& scene, const Lineage& run, double seconds, std::string_view stem = "run");

// Under an upper bound it is the runs that satisfy the formula which count against the property.
bool is_bounded_above(const checker::Result& result);

// The run that counts against the property or shows its rare outcome, and the command that writes it. Empty if there
// is none. `title` begins it.
std::string replay_text(const CheckReport& report, const checker::Result& result, std::string_view title);

// The most that any property took.
uint64_t runs_taken(const checker::Summary& summary);

// "426 runs in 0.02 s (seed 0, 2 threads, AVX3)", as a line.
std::string effort_text(const CheckReport& report, uint64_t runs, double seconds);

// The start of a sentence, such as "The time limit came".
std::string_view stop_text(checker::StopReason reason);

// Lines of advice, or nothing.
std::string few_runs_text(const CheckReport& report);
std::string joint_text(const CheckReport& report);

// "1 run", "2 runs".
std::string counted(uint64_t count, std::string_view noun);

}  // namespace crowdcheck::io
