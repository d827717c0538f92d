// Recognises the THOR tracks (Rudenko et al. 2020), which are CSV without a header: time, id, x, y, speed and the angle
// of motion.
#include <cmath>
#include <numbers>

#include "io/files.h"
#include "io/tracks/formats.h"

namespace crowdcheck::io {

std::optional<Layout> thor_layout(const Layout& bare) {
  constexpr int kRowsLookedAt = 50;
  if (bare.columns.size() != 6) return std::nullopt;
  // A spreadsheet may change the commas into semicolons or tabs, but not into blanks.
  if (bare.source->text[bare.columns[1].where.offset - 1] == ' ' && bare.separator == kBlanks) return std::nullopt;
  const auto is_whole = [](double value) { return value == std::floor(value); };
  bool has_seconds = false;
  Table row = bare.rows();
  for (int k = 0; k < kRowsLookedAt && row.next(); ++k) {
    // A cell that is not a number passes here. The table's reader reports it later.
    const auto cell = [&](size_t index) { return row.peek_number(index).value_or(0); };
    if (!is_whole(cell(1)) || cell(4) < 0 || std::abs(cell(5)) > 2 * std::numbers::pi + 0.01) return std::nullopt;
    has_seconds = has_seconds || !is_whole(cell(0));
  }
  if (!has_seconds) return std::nullopt;
  Layout layout = name_columns(bare, make_source("THOR", "time,id,x,y"));
  layout.own_clocks = true;
  return layout;
}

}  // namespace crowdcheck::io
