#include "io/tracks/tables/table_layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "base/text/text.h"

namespace crowdcheck::io {
namespace {

using UnitFactor = std::pair<std::string_view, double>;

constexpr auto kLengthUnits =
    std::to_array<UnitFactor>({{"m", 1}, {"metres", 1}, {"meters", 1}, {"cm", 100}, {"mm", 1000}, {"ft", 1 / 0.3048}});
constexpr auto kTimeUnits = std::to_array<UnitFactor>(
    {{"s", 1}, {"sec", 1}, {"seconds", 1}, {"ms", 1e3}, {"us", 1e6}, {"ns", 1e9}, {"min", 1 / 60.0}});

// Each alias is in lower case, without blanks and underscores, and is followed by its role.
constexpr auto kColumnAliases = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"t", "time"},
    {"timestamp", "time"},
    {"frameid", "frame"},
    {"framenumber", "frame"},
    {"personid", "id"},
    {"pedid", "id"},
    {"pedestrianid", "id"},
    {"agentid", "id"},
    {"trackid", "id"},
    {"posx", "x"},
    {"posy", "y"},
});

std::optional<double> find_unit_factor(std::span<const UnitFactor> units, std::string_view unit) {
  const auto found = std::ranges::find(units, lower_case(unit), &UnitFactor::first);
  return found != units.end() ? std::optional(found->second) : std::nullopt;
}

std::string column_role(std::string_view name) {
  std::string squeezed = lower_case(name);
  std::erase_if(squeezed, [](char byte) { return byte == ' ' || byte == '_'; });
  for (const auto& [other, role] : kColumnAliases) {
    if (squeezed == other) return std::string(role);
  }
  return lower_case(name);
}

bool has_canonical_name(const TableColumn& column) { return lower_case(column.name) == column.role; }

}  // namespace

std::optional<double> units_per_metre(std::string_view unit) { return find_unit_factor(kLengthUnits, unit); }
std::optional<double> units_per_second(std::string_view unit) { return find_unit_factor(kTimeUnits, unit); }

TableColumn parse_heading(std::string_view heading, SourcePosition where) {
  heading = trim(heading);
  std::string_view name = heading;
  std::string_view stem = heading;
  std::string_view unit;
  if (const size_t open = heading.find_first_of("[(");
      open != std::string::npos && open > 0 && (heading.ends_with(']') || heading.ends_with(')'))) {
    name = stem = trim(heading.substr(0, open));
    unit = trim(heading.substr(open + 1, heading.size() - open - 2));
  } else if (const size_t mark = heading.find_last_of("/_ "); mark != std::string::npos) {
    if (const std::string_view suffix = heading.substr(mark + 1); units_per_metre(suffix) || units_per_second(suffix)) {
      stem = trim(heading.substr(0, mark));
      unit = suffix;
    }
  }
  return {std::string(name), column_role(stem), std::string(unit), std::move(where)};
}

std::optional<size_t> TableLayout::find(std::string_view role) const {
  std::optional<size_t> best;
  for (size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].role != role) continue;
    if (has_canonical_name(columns[i])) return i;
    if (!best) best = i;
  }
  return best;
}

std::optional<size_t> TableLayout::find_unique(std::string_view role) const {
  const std::optional<size_t> best = find(role);
  if (!best) return std::nullopt;
  for (size_t i = *best + 1; i < columns.size(); ++i) {
    if (columns[i].role == role && has_canonical_name(columns[i]) == has_canonical_name(columns[*best])) {
      throw Error(columns[i].where, fmt::format("columns {} and {} both give the {}; say which to use with --columns",
                                                *best + 1, i + 1, role));
    }
  }
  return best;
}

size_t TableLayout::require(std::string_view role) const {
  if (const std::optional<size_t> found = find_unique(role)) return *found;
  throw Error(columns.front().where,
              fmt::format("no column is called '{}'; name the columns in a header or with --columns, as in "
                          "time,id,x,y or id,frame,x,y",
                          role));
}

std::optional<size_t> TableLayout::time_or_frame_column() const {
  const std::optional<size_t> time = find("time");
  return time ? time : find("frame");
}

void TableLayout::check_width(const RowReader& row) const {
  // Blanks cannot mark an empty cell, so there a short row may have lost any of its cells.
  if (row.size() == columns.size() || (row.size() < columns.size() && separator != kWhitespaceSeparator)) return;
  const bool commas_clash = separator == ',';
  throw Error(row.where(columns.size()),
              fmt::format("this row has {} cells, but the table has {} columns{}", row.size(), columns.size(),
                          commas_clash ? "; with decimal commas, separate the cells by semicolons" : ""));
}

}  // namespace crowdcheck::io
