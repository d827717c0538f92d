// Reads tables with a row for each time and a column for each signal.
#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "base/text/code_page.h"
#include "base/text/text.h"
#include "io/tracks/tables/table_readers.h"
#include "io/tracks/tables/time_column.h"

namespace crowdcheck::io {
namespace {

struct SignalColumn {
  size_t index = 0;
  std::vector<double> values;  // In the order of the file.
  bool has_number = false;
  std::optional<Error> first_text_error;  // It is thrown only if the column also has numbers.
};

struct SignalRow {
  double tick = 0;
  size_t offset = 0;
  size_t index = 0;  // An index into SignalColumn::values.
};

std::optional<double> parse_signal_keyword(std::string_view cell) {
  const std::string word = lower_case(trim(cell));
  if (word == "true") return 1;
  if (word == "false") return 0;
  if (word == "inf" || word == "infinity") return std::numeric_limits<double>::infinity();
  if (word == "-inf" || word == "-infinity") return -std::numeric_limits<double>::infinity();
  return std::nullopt;
}

void read_signal_cell(RowReader& row, const std::string& name, SignalColumn& column) {
  const std::optional<double> value =
      row.is_number(column.index) ? row.number(column.index, name) : parse_signal_keyword(row.cell(column.index));
  column.values.push_back(value.value_or(std::numeric_limits<double>::quiet_NaN()));
  column.has_number = column.has_number || value;
  if (!value && !column.first_text_error && !row.lacks_value(column.index)) {
    column.first_text_error.emplace(row.where(column.index), fmt::format("{} must be a number, not {}", name,
                                                                         quote_for_message(row.cell(column.index))));
  }
  if (column.has_number && column.first_text_error) throw Error(*column.first_text_error);
}

std::vector<SignalColumn> signal_columns(const TableLayout& layout, size_t clock, Warnings& warnings) {
  std::vector<SignalColumn> columns;
  std::set<std::string_view> names;
  for (size_t i = 0; i < layout.columns.size(); ++i) {
    const TableColumn& column = layout.columns[i];
    if (i == clock || column.name.empty()) continue;
    if (!is_readable(column.name)) {
      warnings.push_back(
          fmt::format("{}: column {} is left out, since its heading is in an unknown code page; save the file as UTF-8",
                      layout.source->name, i + 1));
      continue;
    }
    if (!names.insert(column.name).second) {
      throw Error(column.where, fmt::format("two columns are called {}", quote_for_message(column.name)));
    }
    columns.emplace_back().index = i;
  }
  return columns;
}

void sort_signal_rows(std::vector<SignalRow>& rows, const std::shared_ptr<const Source>& source) {
  std::ranges::stable_sort(rows, {}, &SignalRow::tick);
  const auto twice = std::ranges::adjacent_find(rows, {}, &SignalRow::tick);
  if (twice == rows.end()) return;
  throw Error({source, std::next(twice)->offset},
              fmt::format("this time is on line {} too; a table without an 'id' column holds signals, one row a time",
                          SourcePosition{source, twice->offset}.line()));
}

}  // namespace

Signals read_signal_table(const TableLayout& layout, const TrackOptions& options, Warnings& warnings) {
  TimeColumn time_column(layout, options, warnings);
  std::vector<SignalColumn> columns = signal_columns(layout, time_column.column(), warnings);
  std::vector<SignalRow> rows;
  for (RowReader row = layout.rows(); row.next();) {
    layout.check_width(row);
    rows.push_back({time_column.read(row), row.row_offset(), rows.size()});
    for (SignalColumn& column : columns) read_signal_cell(row, layout.columns[column.index].name, column);
  }
  if (rows.empty()) throw Error(fmt::format("{}: the table has no rows", layout.source->name));
  sort_signal_rows(rows, layout.source);

  Signals signals;
  for (const SignalRow& row : rows) signals.times.push_back(row.tick);
  time_column.calibrate(signals.times);
  for (double& time : signals.times) time = time_column.seconds(time);
  signals.interval = time_column.interval();
  for (const SignalColumn& column : columns) {
    const std::string& name = layout.columns[column.index].name;
    if (column.first_text_error) {
      warnings.push_back(
          fmt::format("{}: column {} holds no numbers and is left out", layout.source->name, quote_for_message(name)));
      continue;
    }
    signals.names.push_back(name);
    std::vector<double>& sorted = signals.columns.emplace_back();
    for (const SignalRow& row : rows) sorted.push_back(column.values[row.index]);
  }
  return signals;
}

}  // namespace crowdcheck::io
