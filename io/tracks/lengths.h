// Works out the unit of a table's lengths from its header and the options --unit and --scale.
#pragma once

#include "io/track_file.h"
#include "io/tracks/layout.h"

namespace crowdcheck::io {

// Returns how many of a column's unit make a metre. A column that states no unit has that of the positions. Throws
// Error.
double length_scale(const Layout& layout, size_t column, const TrackOptions& options);

}  // namespace crowdcheck::io
