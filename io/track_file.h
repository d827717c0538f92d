// Recordings: track files and signal tables, recognised by content.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "base/error.h"
#include "models/tracks.h"

namespace crowdcheck::io {

// What a file may not say itself. The readers check these, so they can be passed on as the user typed them.
struct TrackOptions {
  std::optional<double> fps;       // Frames a second.
  std::optional<double> interval;  // Seconds between samples. Never together with `fps`.
  std::string unit;                // Of positions: "m", "cm" or "mm". Empty if not given.
  std::string columns;             // Such as "id,frame,x,y". Empty if not given.
};

using Recorded = std::variant<Tracks, Signals>;

// A table with ids gives Tracks, and one without gives Signals. Throws Error.
Recorded read_recording(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings);

// The same, but a signal table is an error.
Tracks read_tracks(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings);

}  // namespace crowdcheck::io
