// Which column of a table holds what. Every tabular format comes down to a Layout.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "io/table.h"

namespace crowdcheck::io {

struct Column {
  std::string name;  // As written, without a unit in brackets.
  std::string role;  // "time", "frame", "id", "x" or "y" for any of their usual names; else the name in lower case.
  std::string unit;  // Empty if not stated.
  SourcePosition where;
};

// From a heading such as "X [cm]", "x/cm" or "Track ID".
Column parse_heading(std::string_view heading, SourcePosition where);

// How many of a unit make a metre or a second. Nothing for a unit of anything else.
std::optional<double> units_per_metre(std::string_view unit);
std::optional<double> units_per_second(std::string_view unit);

struct Layout {
  std::shared_ptr<const Source> source;
  size_t offset = 0;  // Of the first row of data.
  char separator = ',';
  std::vector<Column> columns;
  std::optional<double> interval;            // Seconds between samples, if the format fixes them.
  std::optional<double> fps = std::nullopt;  // If a comment states it.
  bool own_clocks = false;                   // Each person is sampled at times of their own.
  double longest_step = 0;                   // Seconds. The clock is uneven, and up to this no sample was skipped.
  std::string_view format = "table";         // As `info` calls it.

  [[nodiscard]] Table rows() const { return {source, offset, separator}; }

  // A column with that very name wins over one with another name for it.
  [[nodiscard]] std::optional<size_t> find(std::string_view role) const;

  // These throw Error if two columns have an equal claim, and require() also if there is none.
  [[nodiscard]] std::optional<size_t> find_only(std::string_view role) const;
  [[nodiscard]] size_t require(std::string_view role) const;

  // The column of times or, failing that, of frames.
  [[nodiscard]] std::optional<size_t> clock() const;

  // Throws Error for a row whose cells cannot be matched to the columns.
  void check_width(const Table& row) const;
};

}  // namespace crowdcheck::io
