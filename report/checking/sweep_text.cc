// The text of a sweep or a search.
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>

#include "report/checking/result_text.h"
#include "report/checking/sweep_report.h"

namespace crowdcheck::report {
namespace {

struct PropertyRowResult {
  const SweepRow* row = nullptr;
  const checker::PropertyResult* result = nullptr;

  [[nodiscard]] bool fails() const { return result->conclusion.verdict == checker::Verdict::kFails; }
};

// Groups the results by property, since that is how a trend is seen.
std::vector<std::vector<PropertyRowResult>> results_by_property(const SweepReport& report) {
  std::map<std::pair<std::string_view, std::string_view>, size_t> places;
  std::vector<std::vector<PropertyRowResult>> properties;
  for (const SweepRow& row : report.rows) {
    for (const checker::PropertyResult& result : row.check.summary.results) {
      const auto [place, is_new] = places.try_emplace({result.name, result.query}, properties.size());
      if (is_new) properties.emplace_back();
      properties[place->second].push_back({&row, &result});
    }
  }
  return properties;
}

std::string sweep_table(const SweepReport& report, const std::vector<std::vector<PropertyRowResult>>& properties,
                        bool colour) {
  CheckReport first = report.rows.front().check;
  // A search's risks cover its verdicts. They need not cover the intervals of rows that those verdicts chose.
  if (!report.searches.empty()) first.joint.reset();
  std::vector<TextColumn> columns = result_columns(first);
  std::vector<TextColumn> axes;
  for (const SweepAxis& axis : report.axes) axes.push_back({axis.name});
  // The values go after the property's name and query, which stand only on its first line.
  constexpr std::ptrdiff_t kTitleCells = 2;
  columns.insert(columns.begin() + kTitleCells, axes.begin(), axes.end());
  std::vector<std::vector<TextCell>> table;
  for (const std::vector<PropertyRowResult>& lines : properties) {
    const std::string query = result_cells(*lines.front().result)[1].text;
    const bool query_varies = std::ranges::any_of(
        lines, [&](const PropertyRowResult& line) { return result_cells(*line.result)[1].text != query; });
    for (const PropertyRowResult& line : lines) {
      std::vector<TextCell>& cells = table.emplace_back(result_cells(*line.result));
      if (&line != &lines.front()) std::fill_n(cells.begin(), query_varies ? 1 : kTitleCells, TextCell{});
      std::vector<TextCell> values;
      for (const double value : line.row->values) values.push_back({fmt::to_string(value)});
      cells.insert(cells.begin() + kTitleCells, values.begin(), values.end());
    }
  }
  return format_table(columns, table, colour);
}

// Picks one run to show for a property: from the last row in which it fails or, if there is none, from the last row
// that has a run to show.
std::string sweep_replay_text(const SweepReport& report, std::vector<PropertyRowResult> lines) {
  std::ranges::reverse(lines);
  std::ranges::stable_sort(lines, std::greater(), &PropertyRowResult::fails);
  for (const PropertyRowResult& line : lines) {
    const std::string title =
        fmt::format("{}, with {}", line.result->name, sweep_row_label(report.axes, line.row->values));
    if (std::string text = replay_text(line.row->check, *line.result, title); !text.empty()) return text;
  }
  return "";
}

std::string search_bracket_text(const SearchResult& search, const SweepAxis& axis) {
  return fmt::format("fails at {0}={1} and holds at {0}={2}", axis.name, *search.fails_at, *search.holds_at);
}

std::string searches_text(const SweepReport& report) {
  if (report.searches.empty()) return "";
  const SweepAxis& axis = report.axes.front();
  std::string text = "\n";
  for (const SearchResult& search : report.searches) {
    text += fmt::format("{}: {} ({})\n", search.name, search_outcome_text(search, axis),
                        count_with_noun(static_cast<uint64_t>(search.steps), "step"));
  }
  return text + fmt::format("The search assumes that a probability only rises, or only falls, with {}.\n", axis.name);
}

std::string search_risk_text(const SweepReport& report) {
  const JointRisk& joint = *report.rows.front().check.joint;
  const int max_steps = report.searches.front().max_steps;
  const bool covers_all = joint.result_count > static_cast<uint64_t>(max_steps);
  return fmt::format("The risks alpha = {} and beta = {} are divided among the {} steps that {} can take.\n",
                     joint.alpha, joint.beta, joint.result_count, covers_all ? "all the searches" : "a search");
}

std::string sweep_footer(const SweepReport& report) {
  uint64_t runs = 0;
  double seconds = 0;
  std::string advice;
  for (const SweepRow& row : report.rows) {
    runs += max_runs_of_any_property(row.check.summary);
    seconds += row.check.summary.seconds;
    if (advice.empty()) advice = more_runs_advice(row.check);
  }
  const SweepRow& last = report.rows.back();
  std::string text = fmt::format("\n{}, {}", count_with_noun(report.rows.size(), "row"),
                                 runs_and_time_text(last.check, runs, seconds));
  text += report.searches.empty() ? joint_risk_text(last.check) : search_risk_text(report);
  const std::string label = sweep_row_label(report.axes, last.values);
  if (report.stopped() != checker::StopReason::kFinished) {
    text += fmt::format("{} at {}. That row's intervals allow for it, and no later row was checked.\n",
                        stop_reason_text(report.stopped()), label);
  }
  if (report.error) text += fmt::format("An error ended the work after {}.\n", label);
  return text + advice;
}

}  // namespace

std::string search_outcome_text(const SearchResult& search, const SweepAxis& axis) {
  const bool bracketed = search.holds_at && search.fails_at;
  const std::string so_far = bracketed ? "; it " + search_bracket_text(search, axis) : "";
  switch (search.outcome) {
    case SearchOutcome::kFound:
      return fmt::format("{} as the value rises: it {}",
                         *search.holds_at > *search.fails_at ? "starts to hold" : "stops holding",
                         search_bracket_text(search, axis));
    case SearchOutcome::kHoldsAtBothEnds:
    case SearchOutcome::kFailsAtBothEnds:
      return fmt::format("{} at both ends, {}={} and {}, so nothing between them was checked",
                         search.holds_at ? "holds" : "fails", axis.name, axis.range.at(0),
                         axis.range.at(axis.range.size() - 1));
    case SearchOutcome::kUndecided:
      return fmt::format("undecided at {}={}, so the search could not go on{}", axis.name, *search.undecided_at,
                         so_far);
    case SearchOutcome::kUnfinished:
      break;
  }
  return "the search was cut short" + so_far;
}

std::string sweep_row_label(const std::vector<SweepAxis>& axes, const std::vector<double>& values) {
  std::string label;
  for (size_t k = 0; k < axes.size(); ++k) label += fmt::format("{}{}={}", k > 0 ? ", " : "", axes[k].name, values[k]);
  return label;
}

std::string to_text(const SweepReport& report, bool colour) {
  const std::vector<std::vector<PropertyRowResult>> properties = results_by_property(report);
  std::string replays;
  for (const std::vector<PropertyRowResult>& lines : properties) replays += sweep_replay_text(report, lines);
  return sweep_table(report, properties, colour) + searches_text(report) + (replays.empty() ? "" : "\n") + replays +
         sweep_footer(report);
}

}  // namespace crowdcheck::report
