// Reads recordings: track files, tables of detections and tables of signals. The format is recognised by content.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "base/error.h"
#include "models/inference/tracking/tracker.h"
#include "models/recordings/tracks.h"

namespace crowdcheck::io {

// Settings that a file may not state itself. The readers check them, so they can be passed on as the user typed them.
struct TrackOptions {
  std::optional<double> fps;       // Frames a second.
  std::optional<double> interval;  // Seconds between samples. Never together with `fps`.
  std::string unit;                // The unit of positions: "m", "cm", "mm" or "ft". Empty if not given.
  std::string columns;             // Such as "id,frame,x,y". Empty if not given.

  // These two say how detections are linked, and after which time they are left unread.
  TrackerOptions tracker{};
  std::optional<double> until = std::nullopt;

  std::optional<double> scale = std::nullopt;  // Metres a pixel, for positions in pixels. Never together with `unit`.

  friend bool operator==(const TrackOptions&, const TrackOptions&) = default;
};

using TracksOrSignals = std::variant<Tracks, Signals>;

// A table with ids gives Tracks, and so does one of detections: it has x and y, and a time that repeats, a column of
// sensors or TrackOptions::columns. Any other gives Signals. Throws Error.
TracksOrSignals read_recording(const std::shared_ptr<const Source>& source, const TrackOptions& options,
                               Warnings& warnings);

// Like read_recording(), but any table without ids is read as detections.
Tracks read_tracks(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings);

// Like read_tracks(), but any ids are ignored. Each position has the tracker's estimate of its velocity.
Tracks track_detections(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings);

// Returns the index of the last frame at or before `at` or, without `at`, of the last frame with anyone in it. Throws
// Error at `where` if nobody is in view.
size_t find_observed_frame(const Tracks& tracks, std::optional<double> at, const std::string& file,
                           const SourcePosition& where = {});

}  // namespace crowdcheck::io
