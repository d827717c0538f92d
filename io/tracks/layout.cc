#include "io/tracks/layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "base/text.h"

namespace crowdcheck::io {
namespace {

using UnitSize = std::pair<std::string_view, double>;

constexpr auto kLengthUnits =
    std::to_array<UnitSize>({{"m", 1}, {"metres", 1}, {"meters", 1}, {"cm", 100}, {"mm", 1000}, {"ft", 1 / 0.3048}});
constexpr auto kTimeUnits = std::to_array<UnitSize>(
    {{"s", 1}, {"sec", 1}, {"seconds", 1}, {"ms", 1e3}, {"us", 1e6}, {"ns", 1e9}, {"min", 1 / 60.0}});

// Each alias is in lower case, without blanks and underscores, and is followed by its role.
constexpr auto kOtherNames = std::to_array<std::pair<std::string_view, std::string_view>>({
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

std::optional<double> size_of_unit(std::span<const UnitSize> units, std::string_view unit) {
  const auto found = std::ranges::find(units, lower_case(unit), &UnitSize::first);
  return found != units.end() ? std::optional(found->second) : std::nullopt;
}

std::string role_of(std::string_view name) {
  std::string squeezed = lower_case(name);
  std::erase_if(squeezed, [](char byte) { return byte == ' ' || byte == '_'; });
  for (const auto& [other, role] : kOtherNames) {
    if (squeezed == other) return std::string(role);
  }
  return lower_case(name);
}

bool has_own_name(const Column& column) { return lower_case(column.name) == column.role; }

}  // namespace

std::optional<double> units_per_metre(std::string_view unit) { return size_of_unit(kLengthUnits, unit); }
std::optional<double> units_per_second(std::string_view unit) { return size_of_unit(kTimeUnits, unit); }

Column parse_heading(std::string_view heading, SourcePosition where) {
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
  return {std::string(name), role_of(stem), std::string(unit), std::move(where)};
}

std::optional<size_t> Layout::find(std::string_view role) const {
  std::optional<size_t> best;
  for (size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].role != role) continue;
    if (has_own_name(columns[i])) return i;
    if (!best) best = i;
  }
  return best;
}

std::optional<size_t> Layout::find_only(std::string_view role) const {
  const std::optional<size_t> best = find(role);
  if (!best) return std::nullopt;
  for (size_t i = *best + 1; i < columns.size(); ++i) {
    if (columns[i].role == role && has_own_name(columns[i]) == has_own_name(columns[*best])) {
      throw Error(columns[i].where, fmt::format("columns {} and {} both give the {}; say which to use with --columns",
                                                *best + 1, i + 1, role));
    }
  }
  return best;
}

size_t Layout::require(std::string_view role) const {
  if (const std::optional<size_t> found = find_only(role)) return *found;
  throw Error(columns.front().where,
              fmt::format("no column is called '{}'; name the columns in a header or with --columns, as in "
                          "time,id,x,y or id,frame,x,y",
                          role));
}

std::optional<size_t> Layout::clock() const {
  const std::optional<size_t> time = find("time");
  return time ? time : find("frame");
}

void Layout::check_width(const Table& row) const {
  // Blanks cannot mark an empty cell, so there a short row may have lost any of its cells.
  if (row.size() == columns.size() || (row.size() < columns.size() && separator != kBlanks)) return;
  const bool commas_clash = separator == ',';
  throw Error(row.where(columns.size()),
              fmt::format("this row has {} cells, but the table has {} columns{}", row.size(), columns.size(),
                          commas_clash ? "; with decimal commas, separate the cells by semicolons" : ""));
}

}  // namespace crowdcheck::io
