// The unit of a table's lengths.
#pragma once

#include "io/track_file.h"
#include "io/tracks/layout.h"

namespace crowdcheck::io {

// How many of a column's unit make a metre. One that states none has that of the positions. Throws Error.
double length_scale(const Layout& layout, size_t column, const TrackOptions& options);

}  // namespace crowdcheck::io
