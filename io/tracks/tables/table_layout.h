// Describes which column of a table holds what. Every recording format is reduced to a TableLayout, so that the same
// code reads the rows of all of them.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "io/files/delimited_text.h"

namespace crowdcheck::io {

struct TableColumn {
  std::string name;  // As written, without a unit in brackets.
  std::string role;  // "time", "frame", "id", "x" or "y" for any of their usual names; else the name in lower case.
  std::string unit;  // Empty if not stated.
  SourcePosition where;
};

// Parses a heading such as "X [cm]", "x/cm" or "Track ID".
TableColumn parse_heading(std::string_view heading, SourcePosition where);

// These return how many of a unit make a metre or a second, or nothing for any other unit.
std::optional<double> units_per_metre(std::string_view unit);
std::optional<double> units_per_second(std::string_view unit);

struct TableLayout {
  std::shared_ptr<const Source> source;
  size_t offset = 0;  // The byte offset of the first row of data.
  char separator = ',';
  std::vector<TableColumn> columns;
  std::optional<double> interval;            // Seconds between samples, if the format fixes them.
  std::optional<double> fps = std::nullopt;  // The frame rate, if the file states it.
  bool has_per_person_times = false;         // Each person is sampled at times of their own.
  double max_step_seconds = 0;        // For an uneven clock, the longest gap that does not mean a skipped sample.
  std::string_view format = "table";  // The name that `info` prints.

  [[nodiscard]] RowReader rows() const { return {source, offset, separator}; }

  // A column whose name is the role itself is preferred to one with an alias.
  [[nodiscard]] std::optional<size_t> find(std::string_view role) const;

  // These throw Error if two columns match equally well, and require() also does if none matches.
  [[nodiscard]] std::optional<size_t> find_unique(std::string_view role) const;
  [[nodiscard]] size_t require(std::string_view role) const;

  // Returns the column of times or, failing that, of frames.
  [[nodiscard]] std::optional<size_t> time_or_frame_column() const;

  // Throws Error for a row whose cells cannot be matched to the columns.
  void check_width(const RowReader& row) const;
};

}  // namespace crowdcheck::io
