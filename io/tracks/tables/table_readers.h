// Reads the rows of a table whose layout is known. All of these functions throw Error.
#pragma once

#include "io/tracks/tables/table_layout.h"
#include "io/tracks/track_file.h"

namespace crowdcheck::io {

Tracks read_track_table(const TableLayout& layout, const TrackOptions& options, Warnings& warnings);

// Whether a table without ids is one of people rather than of signals.
bool holds_detections(const TableLayout& layout, const TrackOptions& options);

// Any ids are ignored. Each sighting has the tracker's estimate of its velocity.
Tracks read_detection_table(const TableLayout& layout, const TrackOptions& options, Warnings& warnings);

// Calls read_track_table() if the table has ids, and read_detection_table() otherwise.
Tracks read_people_table(const TableLayout& layout, const TrackOptions& options, Warnings& warnings);

Signals read_signal_table(const TableLayout& layout, const TrackOptions& options, Warnings& warnings);

}  // namespace crowdcheck::io
