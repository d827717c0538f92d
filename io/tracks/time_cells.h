// The cells of a table that hold times: numbers, or dates and clock readings.
#pragma once

#include <optional>
#include <string_view>

#include "base/timestamp.h"
#include "io/table.h"

namespace crowdcheck::io {

// Whether a cell is meant as a date or a clock reading, even if it is one that must be refused.
bool is_timestamp(std::string_view cell);

// Sees to it that all the times of a table are on one clock.
class TimeCells {
 public:
  // The number in the cell, or the seconds of its timestamp. Throws Error, calling the column `name`.
  double read(Table& row, size_t index, std::string_view name);

 private:
  void check_form(const Table& row, size_t index, std::optional<Timestamp::Form> form);

  std::optional<SourcePosition> first_;
  std::optional<Timestamp::Form> form_;  // Nothing for numbers.
  std::optional<double> last_time_of_day_;
};

}  // namespace crowdcheck::io
