// Recognises the THOR tracks (Rudenko et al. 2020), which are CSV without a header: time, id, x, y, speed and the angle
// of motion.
#include <cmath>
#include <numbers>

#include "io/files/files.h"
#include "io/tracks/formats/formats.h"

namespace crowdcheck::io {

std::optional<TableLayout> thor_layout(const TableLayout& headerless) {
  constexpr int kInspectedRows = 50;
  if (headerless.columns.size() != 6) return std::nullopt;
  // A spreadsheet may change the commas into semicolons or tabs, but not into blanks.
  if (headerless.source->text[headerless.columns[1].where.offset - 1] == ' ' &&
      headerless.separator == kWhitespaceSeparator)
    return std::nullopt;
  const auto is_whole = [](double value) { return value == std::floor(value); };
  bool has_seconds = false;
  RowReader row = headerless.rows();
  for (int k = 0; k < kInspectedRows && row.next(); ++k) {
    // A cell that is not a number passes here. The table's reader reports it later.
    const auto cell = [&](size_t index) { return row.try_number(index).value_or(0); };
    if (!is_whole(cell(1)) || cell(4) < 0 || std::abs(cell(5)) > 2 * std::numbers::pi + 0.01) return std::nullopt;
    has_seconds = has_seconds || !is_whole(cell(0));
  }
  if (!has_seconds) return std::nullopt;
  TableLayout layout = name_columns(headerless, make_source("THOR", "time,id,x,y"));
  layout.has_per_person_times = true;
  return layout;
}

}  // namespace crowdcheck::io
