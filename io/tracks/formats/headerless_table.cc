// Finds the rows of numbers in a table that has no usable header.
#include <fmt/core.h>

#include "io/tracks/formats/formats.h"
#include "io/tracks/tables/time_cell_reader.h"

namespace crowdcheck::io {
namespace {

size_t count_numeric_cells(const RowReader& row) {
  size_t count = 0;
  for (size_t i = 0; i < row.size(); ++i) count += row.is_number(i) ? 1 : 0;
  // A title may have a date too, but seldom in its first cell and with a time.
  const std::string_view first = row.cell(0);
  const bool is_dated = first.size() > std::string_view("00:00:00.000000").size() && parse_timestamp(first);
  return count + (is_dated ? 1 : 0);
}

// Tries each separator on the first row from `line` on, and takes the one that gives the most numbers. At least half of
// the cells must be numbers.
std::optional<TableLayout> layout_of_numeric_row(const std::shared_ptr<const Source>& source, size_t line) {
  std::optional<TableLayout> best;
  size_t most = 1;
  for (const char separator : {kWhitespaceSeparator, '\t', ';', ',', '|'}) {
    RowReader row(source, line, separator);
    if (!row.next()) continue;
    const size_t count = count_numeric_cells(row);
    if (count <= most || 2 * count < row.size()) continue;
    most = count;
    best = TableLayout{source, line, separator, {}, {}};
    for (size_t i = 0; i < row.size(); ++i) best->columns.push_back({"", "", "", row.where(i)});
  }
  return best;
}

}  // namespace

std::optional<HeaderlessTable> find_headerless_table(const std::shared_ptr<const Source>& source) {
  std::optional<size_t> above;
  for (const size_t line : leading_line_offsets(*source)) {
    std::optional<TableLayout> layout = layout_of_numeric_row(source, line);
    if (!layout) {
      above = line;
      continue;
    }
    HeaderlessTable table{std::move(*layout), {}};
    if (above) {
      RowReader words(source, *above, table.layout.separator);
      if (words.next() && words.size() >= table.layout.columns.size()) table.unknown_header = words.where();
    }
    return table;
  }
  return std::nullopt;
}

TableLayout name_columns(TableLayout layout, const std::shared_ptr<const Source>& names) {
  RowReader list(names, 0, ',');
  list.next();
  if (list.size() > layout.columns.size()) {
    throw Error(layout.columns.front().where, fmt::format("{} names {} columns, but this row has {}", names->name,
                                                          list.size(), layout.columns.size()));
  }
  for (size_t i = 0; i < list.size(); ++i) layout.columns[i] = parse_heading(list.cell(i), list.where(i));
  return layout;
}

}  // namespace crowdcheck::io
