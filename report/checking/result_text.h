// The table rows and sentences that describe a check's results. The texts of a check and of a sweep, and the HTML page,
// are all built from them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/checking/check_report.h"
#include "report/common/text_table.h"

namespace crowdcheck::report {

std::vector<TextColumn> result_columns(const CheckReport& report);
std::vector<TextCell> result_cells(const checker::PropertyResult& result);

// Returns an indented line with the `simulate` command that writes a run. The output file's name begins with `stem`.
std::string replay_command_line(const CheckedScene& scene, const Lineage& run, double seconds,
                                std::string_view stem = "run");

// Whether the query sets an upper bound on the probability. If so, the runs that satisfy the formula count against the
// property.
bool is_bounded_above(const checker::PropertyResult& result);

// Names the run that counts against the property or shows its rare outcome, and gives the command that writes it. The
// text begins with `title`, and is empty if there is no such run.
std::string replay_text(const CheckReport& report, const checker::PropertyResult& result, std::string_view title);

uint64_t max_runs_of_any_property(const checker::Summary& summary);

// Returns a line such as "426 runs in 0.02 s (seed 0, 2 threads, AVX3)".
std::string runs_and_time_text(const CheckReport& report, uint64_t runs, double seconds);

// Returns the start of a sentence, such as "The time limit came".
std::string_view stop_reason_text(checker::StopReason reason);

// The first advises on results that need more runs, and the second explains a joint risk. Each is empty if it does not
// apply.
std::string more_runs_advice(const CheckReport& report);
std::string joint_risk_text(const CheckReport& report);

// Returns "1 run", "2 runs" and so on.
std::string count_with_noun(uint64_t count, std::string_view noun);

}  // namespace crowdcheck::report
