// The results of many checks that differ in a few numbers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/report.h"
#include "io/sweep/bisection.h"
#include "io/sweep/range.h"

namespace crowdcheck::io {

struct SweepAxis {
  std::string option;  // "--set" or "--const".
  std::string name;
  SweepRange range;
};

struct SweepRow {
  std::vector<double> values;  // One for each axis.
  CheckReport check;           // Its warnings are in the sweep's.
};

// For one property. The values are those of Bisection.
struct SearchResult {
  std::string name;
  std::string query;
  SearchOutcome outcome = SearchOutcome::kUnfinished;
  std::optional<double> holds_at;
  std::optional<double> fails_at;
  std::optional<double> undecided_at;
  int steps = 0;
  int most_steps = 0;
};

struct SweepReport {
  std::vector<SweepAxis> axes;

  // At least one, in the order in which they were checked. Only the last can have been cut short. Those of a search
  // have only the properties that needed them.
  std::vector<SweepRow> rows;

  std::vector<SearchResult> searches;  // Empty unless it is a search.
  std::optional<std::string> error;    // Why the row after the last could not be checked.
  Warnings warnings;

  [[nodiscard]] checker::StopReason stopped() const { return rows.back().check.summary.stopped; }
};

// "numbers.door=1.2, limit=30".
std::string row_label(const std::vector<SweepAxis>& axes, const std::vector<double>& values);

// "starts to hold as the value rises: it fails at ...".
std::string search_finding(const SearchResult& search, const SweepAxis& axis);

std::string to_text(const SweepReport& report, bool colour);
std::string to_json(const SweepReport& report);
std::string to_csv(const SweepReport& report);

}  // namespace crowdcheck::io
