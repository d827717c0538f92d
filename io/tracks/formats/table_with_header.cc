// Finds the header of a table, and any row of units or stated frame rate that goes with it.
#include <fmt/core.h>

#include <algorithm>

#include "base/text/text.h"
#include "io/tracks/formats/formats.h"
#include "io/tracks/tables/time_cell_reader.h"

namespace crowdcheck::io {
namespace {

TableLayout layout_of_header_row(const RowReader& header, char separator) {
  std::vector<std::pair<std::string, SourcePosition>> headings;
  for (size_t i = 0; i < header.size(); ++i) {
    const std::string_view cell = header.cell(i);
    const bool is_unit = separator == kWhitespaceSeparator && i > 0 && (cell.starts_with('[') || cell.starts_with('('));
    if (is_unit) {
      headings.back().first += cell;
    } else {
      headings.emplace_back(cell, header.where(i));
    }
  }
  TableLayout layout{header.where().source, header.next_offset(), separator, {}, {}};
  for (const auto& [heading, where] : headings) layout.columns.push_back(parse_heading(heading, where));
  return layout;
}

bool has_position_columns(const TableLayout& layout) { return layout.find("x") && layout.find("y"); }

// Tries each separator on one line. The result must have a column of times or frames; one with x and y is preferred,
// and then one with several columns.
std::optional<TableLayout> parse_header_line(const std::shared_ptr<const Source>& source, size_t line) {
  const size_t start = std::min(source->text.find_first_not_of("#% ", line), source->text.size());
  const bool in_comment =
      std::string_view(source->text).substr(line, start - line).find_first_of("#%") != std::string::npos;
  const auto rank = [](const TableLayout& layout) {
    return std::pair(has_position_columns(layout), layout.columns.size() > 1);
  };
  std::optional<TableLayout> best;
  for (const char separator : {'\t', ';', ',', '|', kWhitespaceSeparator}) {
    RowReader header(source, start, separator);
    if (!header.next() || header.row_offset() > source->text.find('\n', line)) continue;
    TableLayout layout = layout_of_header_row(header, separator);
    // A sentence in a comment may contain the word "time" too.
    if (!layout.time_or_frame_column() ||
        (in_comment && separator == kWhitespaceSeparator && !has_position_columns(layout)))
      continue;
    if (in_comment && layout.find("id") == 0 && layout.find("frame") == 1) layout.format = "petrack";
    if (!best || rank(layout) > rank(*best)) best = std::move(layout);
  }
  return best;
}

std::string_view unit_in_cell(std::string_view cell) {
  const bool in_brackets = cell.size() > 1 && ((cell.starts_with('[') && cell.ends_with(']')) ||
                                               (cell.starts_with('(') && cell.ends_with(')')));
  if (in_brackets) cell = trim(cell.substr(1, cell.size() - 2));
  return is_missing_value(cell) ? "" : cell;
}

// Loggers and spreadsheets put the units in a row of their own, under the header.
TableLayout apply_units_row(TableLayout layout) {
  RowReader row = layout.rows();
  if (!row.next()) return layout;
  bool has_unit = false;
  bool has_word = false;
  for (size_t i = 0; i < row.size(); ++i) {
    if (row.is_number(i) || is_timestamp(row.cell(i))) return layout;
    const std::string_view unit = unit_in_cell(row.cell(i));
    has_unit = has_unit || units_per_metre(unit) || units_per_second(unit);
    has_word = has_word || !unit.empty();
  }
  if (has_word && !has_unit) return layout;
  layout.check_width(row);
  for (size_t i = 0; i < row.size(); ++i) {
    TableColumn& column = layout.columns[i];
    const std::string_view unit = unit_in_cell(row.cell(i));
    if (column.unit.empty()) column.unit = unit;
    if (unit.empty() || lower_case(column.unit) == lower_case(unit)) continue;
    throw Error(row.where(i), fmt::format("{} is in {} here, but in {} in the header", column.name,
                                          quote_for_message(unit), quote_for_message(column.unit)));
  }
  layout.offset = row.next_offset();
  return layout;
}

}  // namespace

std::vector<size_t> leading_line_offsets(const Source& source) {
  constexpr size_t kMaxLines = 200;
  const std::string_view text = source.text;
  std::vector<size_t> lines;
  for (size_t start = 0; start < text.size() && lines.size() < kMaxLines;) {
    const size_t end = std::min(text.find('\n', start), text.size());
    if (!trim(text.substr(start, end - start)).empty()) lines.push_back(start);
    start = end + 1;
  }
  return lines;
}

std::optional<double> stated_frame_rate(const TableLayout& layout) {
  const std::string_view text = layout.source->text;
  for (const size_t start : leading_line_offsets(*layout.source)) {
    std::string line = lower_case(text.substr(start, text.find('\n', start) - start));
    std::erase_if(line, [](char byte) { return byte == ' ' || byte == '\t'; });
    if (start >= layout.offset && !line.starts_with('#')) break;
    constexpr std::string_view kKey = "#framerate:";
    if (!line.starts_with(kKey)) continue;
    line.resize(line.find_last_not_of(",;") + 1);
    if (line.ends_with("fps")) line.resize(line.size() - 3);
    std::ranges::replace(line, ',', '.');
    const std::optional<double> rate = parse_number(std::string_view(line).substr(kKey.size()));
    if (rate && *rate >= 1e-6 && *rate <= 1e6) return rate;
  }
  return std::nullopt;
}

TableLayout layout_of_arrays(const std::shared_ptr<const Source>& source) {
  RowReader headings(source, 0, ',');
  if (!headings.next()) throw Error(fmt::format("{}: the columns have no names", source->name));
  return apply_units_row(layout_of_header_row(headings, ','));
}

std::optional<TableLayout> layout_from_header(const std::shared_ptr<const Source>& source) {
  // A title may mention time as well, so the header is the last such line above the first number in its column.
  std::optional<TableLayout> header;
  std::optional<TableLayout> above_timestamps;
  const auto may_be_prose = [](const TableLayout& layout) {
    return layout.separator == kWhitespaceSeparator && !has_position_columns(layout);
  };
  for (const size_t line : leading_line_offsets(*source)) {
    if (header && line >= header->offset) {
      RowReader row(source, line, header->separator);
      const size_t clock = header->time_or_frame_column().value_or(0);
      const bool is_row = row.next() && row.row_offset() <= source->text.find('\n', line);
      const bool is_stamped = is_row && is_timestamp(row.cell(clock));
      if ((is_row && row.is_number(clock)) || (is_stamped && !may_be_prose(*header))) return apply_units_row(*header);
      if (is_stamped && row.size() > 1 && row.is_number(row.size() - 1)) above_timestamps = header;
    }
    std::optional<TableLayout> candidate = parse_header_line(source, line);
    if (candidate && (!header || has_position_columns(*candidate) || !has_position_columns(*header)))
      header = std::move(candidate);
  }
  // If no number follows, the line counts only if it is plainly a header. Reading its rows will then give the error.
  if (header && may_be_prose(*header)) header = above_timestamps;
  return header ? std::optional(apply_units_row(*header)) : std::nullopt;
}

}  // namespace crowdcheck::io
