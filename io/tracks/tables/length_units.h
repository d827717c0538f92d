// Works out the unit of a table's lengths from its header and the options --unit and --scale.
#pragma once

#include "io/tracks/tables/table_layout.h"
#include "io/tracks/track_file.h"

namespace crowdcheck::io {

// Returns how many of a column's unit make a metre. A column that states no unit has that of the positions. Throws
// Error.
double column_units_per_metre(const TableLayout& layout, size_t column, const TrackOptions& options);

}  // namespace crowdcheck::io
