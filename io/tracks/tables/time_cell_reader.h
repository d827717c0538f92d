// Reads table cells that hold times, which may be numbers, dates or times of day.
#pragma once

#include <optional>
#include <string_view>

#include "base/text/timestamp.h"
#include "io/files/delimited_text.h"

namespace crowdcheck::io {

// Whether a cell is meant as a date or a clock reading, even if it is one that must be refused.
bool is_timestamp(std::string_view cell);

// Checks that all the times of a table are written in the same form.
class TimeCellReader {
 public:
  // Returns the number in the cell, or its timestamp in seconds. Throws Error, calling the column `name`.
  double read(RowReader& row, size_t index, std::string_view name);

 private:
  void check_form(const RowReader& row, size_t index, std::optional<Timestamp::Notation> form);

  std::optional<SourcePosition> first_cell_;
  std::optional<Timestamp::Notation> form_;  // Absent if the times are plain numbers.
  std::optional<double> last_time_of_day_;
};

}  // namespace crowdcheck::io
