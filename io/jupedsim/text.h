// JuPedSim's SQLite files as text, so that they can go wherever a Source does.
#pragma once

#include <string>
#include <string_view>

#include "base/error.h"

namespace crowdcheck::io {

bool is_sqlite(std::string_view bytes);

// A table of frame,id,x,y under comments that give the version, the frame rate and each geometry. Throws Error,
// naming the table and the row, for anything but a sound database of versions 1 to 3.
std::string jupedsim_text(const std::string& name, std::string bytes);

bool is_jupedsim_text(const Source& source);

// The lines of WKT among those comments.
std::string jupedsim_geometry(const Source& source);

}  // namespace crowdcheck::io
