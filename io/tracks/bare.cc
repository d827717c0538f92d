// Finds the rows of numbers in a table that has no usable header.
#include <fmt/core.h>

#include "io/tracks/formats.h"
#include "io/tracks/time_cells.h"

namespace crowdcheck::io {
namespace {

size_t numbers_in(const Table& row) {
  size_t count = 0;
  for (size_t i = 0; i < row.size(); ++i) count += row.is_number(i) ? 1 : 0;
  // A title may have a date too, but seldom in its first cell and with a time.
  const std::string_view first = row.cell(0);
  const bool is_dated = first.size() > std::string_view("00:00:00.000000").size() && parse_timestamp(first);
  return count + (is_dated ? 1 : 0);
}

// Tries each separator on the first row from `line` on, and takes the one that gives the most numbers. At least half of
// the cells must be numbers.
std::optional<Layout> numeric_row_at(const std::shared_ptr<const Source>& source, size_t line) {
  std::optional<Layout> best;
  size_t most = 1;
  for (const char separator : {kBlanks, '\t', ';', ',', '|'}) {
    Table row(source, line, separator);
    if (!row.next()) continue;
    const size_t count = numbers_in(row);
    if (count <= most || 2 * count < row.size()) continue;
    most = count;
    best = Layout{source, line, separator, {}, {}};
    for (size_t i = 0; i < row.size(); ++i) best->columns.push_back({"", "", "", row.where(i)});
  }
  return best;
}

}  // namespace

std::optional<BareTable> find_bare_table(const std::shared_ptr<const Source>& source) {
  std::optional<size_t> above;
  for (const size_t line : opening_lines(*source)) {
    std::optional<Layout> layout = numeric_row_at(source, line);
    if (!layout) {
      above = line;
      continue;
    }
    BareTable table{std::move(*layout), {}};
    if (above) {
      Table words(source, *above, table.layout.separator);
      if (words.next() && words.size() >= table.layout.columns.size()) table.unknown_header = words.where();
    }
    return table;
  }
  return std::nullopt;
}

Layout name_columns(Layout layout, const std::shared_ptr<const Source>& names) {
  Table list(names, 0, ',');
  list.next();
  if (list.size() > layout.columns.size()) {
    throw Error(layout.columns.front().where, fmt::format("{} names {} columns, but this row has {}", names->name,
                                                          list.size(), layout.columns.size()));
  }
  for (size_t i = 0; i < list.size(); ++i) layout.columns[i] = parse_heading(list.cell(i), list.where(i));
  return layout;
}

}  // namespace crowdcheck::io
