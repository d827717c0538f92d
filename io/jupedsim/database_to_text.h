// Converts JuPedSim's SQLite files to text, so that they can be used wherever a Source is.
#pragma once

#include <string>
#include <string_view>

#include "base/error.h"

namespace crowdcheck::io {

bool is_sqlite(std::string_view bytes);

// Returns a table of frame,id,x,y, below comments that give the version, the frame rate and each geometry. Throws
// Error, naming the table and the row, for anything but a valid database of versions 1 to 3.
std::string jupedsim_database_to_text(const std::string& name, std::string bytes);

bool is_jupedsim_text(const Source& source);

// Returns the WKT from those comments, one geometry on each line.
std::string jupedsim_geometry(const Source& source);

}  // namespace crowdcheck::io
