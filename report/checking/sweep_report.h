// The result of a sweep or a search, which is a series of checks that differ in a few numbers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/scene/sweep_range.h"
#include "report/checking/check_report.h"

namespace crowdcheck::report {

enum class SearchOutcome { kUnfinished, kFound, kHoldsAtBothEnds, kFailsAtBothEnds, kUndecided };

struct SweepAxis {
  std::string option;  // "--set" or "--const".
  std::string name;
  io::SweepRange range;
};

struct SweepRow {
  std::vector<double> values;  // One for each axis.
  CheckReport check;           // Its warnings are kept in SweepReport::warnings instead.
};

// The outcome of the search for one property. Each `_at` field is the value at which that verdict was last given.
struct SearchResult {
  std::string name;
  std::string query;
  SearchOutcome outcome = SearchOutcome::kUnfinished;
  std::optional<double> holds_at;
  std::optional<double> fails_at;
  std::optional<double> undecided_at;
  int steps = 0;
  int max_steps = 0;
};

struct SweepReport {
  std::vector<SweepAxis> axes;

  // There is at least one row, and they are in the order in which they were checked. Only the last can have been cut
  // short. In a search, a row has only the properties that needed it.
  std::vector<SweepRow> rows;

  std::vector<SearchResult> searches;  // Empty unless it is a search.
  std::optional<std::string> error;    // Why the row after the last could not be checked.
  Warnings warnings;

  [[nodiscard]] checker::StopReason stopped() const { return rows.back().check.summary.stopped; }
};

// Returns a label such as "numbers.door=1.2, limit=30".
std::string sweep_row_label(const std::vector<SweepAxis>& axes, const std::vector<double>& values);

// Returns a text such as "starts to hold as the value rises: it fails at ...".
std::string search_outcome_text(const SearchResult& search, const SweepAxis& axis);

std::string to_text(const SweepReport& report, bool colour);
std::string to_json(const SweepReport& report);
std::string to_csv(const SweepReport& report);

}  // namespace crowdcheck::report
