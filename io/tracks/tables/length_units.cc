#include "io/tracks/tables/length_units.h"

#include <fmt/core.h>

namespace crowdcheck::io {
namespace {

double pixels_per_metre(double scale, const TrackOptions& options, const std::string& unit,
                        const SourcePosition& where) {
  if (!(scale >= 1e-6 && scale <= 1e6)) {
    throw Error(fmt::format("--scale must be between 0.000001 and 1000000 metres a pixel, not {}", scale));
  }
  if (!options.unit.empty()) throw Error("give either --unit or --scale, not both");
  if (units_per_metre(unit)) throw Error(where, fmt::format("the file is in {}, and --scale is for pixels", unit));
  return 1 / scale;
}

}  // namespace

double column_units_per_metre(const TableLayout& layout, size_t column, const TrackOptions& options) {
  const std::optional<double> given = units_per_metre(options.unit);
  if (!options.unit.empty() && !given) {
    throw Error(fmt::format("--unit must be m, cm, mm or ft, not {}", quote_for_message(options.unit)));
  }
  std::string unit = layout.columns[column].unit;
  for (const char* position : {"x", "y"}) {
    if (unit.empty()) unit = layout.columns[layout.require(position)].unit;
  }
  const SourcePosition& where = layout.columns[column].where;
  if (options.scale) return pixels_per_metre(*options.scale, options, unit, where);
  if (unit.empty()) return given.value_or(1);
  const std::optional<double> stated = units_per_metre(unit);
  if (stated && given && stated != given) {
    throw Error(where, fmt::format("the header says {}, but the unit that was given is {}", unit, options.unit));
  }
  if (!stated && !given) {
    throw Error(where, fmt::format("lengths must be in m, cm, mm or ft, not {}; for pixels, give --scale",
                                   quote_for_message(unit)));
  }
  return stated.value_or(given.value_or(1));
}

}  // namespace crowdcheck::io
