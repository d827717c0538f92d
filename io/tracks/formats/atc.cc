// Recognises the ATC shopping centre dataset (Brscic et al. 2013), which is CSV without a header: Unix time, id, x, y
// and height in millimetres, speed, the angle of motion and the facing angle.
#include <cmath>
#include <numbers>

#include "io/files/files.h"
#include "io/tracks/formats/formats.h"

namespace crowdcheck::io {

std::optional<TableLayout> atc_layout(const TableLayout& headerless) {
  // The times must have fractions. The first may happen to be whole, and it has a row for everyone in view, so this
  // many rows are searched for one that is not.
  constexpr int kInspectedRows = 500;
  constexpr double kFullTurn = 2 * std::numbers::pi + 0.01;
  if (headerless.columns.size() != 8) return std::nullopt;
  RowReader row = headerless.rows();
  const auto cell = [&](size_t index) { return row.try_number(index).value_or(0); };
  row.next();
  const bool is_unix_time = cell(0) > 1e9 && cell(0) < 1e10;
  if (!is_unix_time || cell(1) != std::floor(cell(1)) || cell(4) < 100 || cell(5) < 0 ||
      std::abs(cell(6)) > kFullTurn || std::abs(cell(7)) > kFullTurn) {
    return std::nullopt;
  }
  for (int k = 0; cell(0) == std::floor(cell(0)); ++k) {
    if (k == kInspectedRows || !row.next()) return std::nullopt;
  }
  TableLayout layout = name_columns(headerless, make_source("ATC", "time,id,x/mm,y/mm"));
  layout.max_step_seconds = 0.5;
  return layout;
}

}  // namespace crowdcheck::io
