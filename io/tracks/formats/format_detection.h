// Detects the format of a recording from its content.
#pragma once

#include "io/tracks/tables/table_layout.h"
#include "io/tracks/track_file.h"

namespace crowdcheck::io {

// Throws Error if the text is in none of the formats, or is broken in a way that shows this early.
TableLayout detect_layout(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings);

// Whether the text begins with the signature of a recording format. Such a file could otherwise be mistaken for a
// scene, by its first line or its name.
bool has_recording_signature(const Source& source);

}  // namespace crowdcheck::io
