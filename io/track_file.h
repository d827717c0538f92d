// Recordings: track files and signal tables, recognised by content.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "base/error.h"
#include "models/inference/tracker.h"
#include "models/tracks.h"

namespace crowdcheck::io {

// What a file may not say itself. The readers check these, so they can be passed on as the user typed them.
struct TrackOptions {
  std::optional<double> fps;       // Frames a second.
  std::optional<double> interval;  // Seconds between samples. Never together with `fps`.
  std::string unit;                // Of positions: "m", "cm" or "mm". Empty if not given.
  std::string columns;             // Such as "id,frame,x,y". Empty if not given.

  // For detections: how they are linked, and the time after which they are left unread.
  TrackerOptions tracker{};
  std::optional<double> until = std::nullopt;

  std::optional<double> scale = std::nullopt;  // Metres a pixel, for positions in pixels. Never together with `unit`.
};

using Recorded = std::variant<Tracks, Signals>;

// A table with ids gives Tracks, and so does one of detections: it has x and y, and a time that repeats, a column of
// sensors or TrackOptions::columns. Any other gives Signals. Throws Error.
Recorded read_recording(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings);

// The same, but any table without ids is one of detections.
Tracks read_tracks(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings);

// The same, but any ids are ignored. Each sighting has the tracker's estimate of its velocity.
Tracks track_detections(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings);

// The last frame at or before `at`, or the last with anyone in it. Throws Error, blaming `where`, if nobody is in view.
size_t frame_at(const Tracks& tracks, std::optional<double> at, const std::string& file,
                const SourcePosition& where = {});

}  // namespace crowdcheck::io
