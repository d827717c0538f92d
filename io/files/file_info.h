// Reads a recording or a map, and summarises what was understood of it for `info`.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/maps/map_file.h"
#include "io/tracks/track_file.h"

namespace crowdcheck::io {

struct TimeInfo {
  size_t rows = 0;  // The file's rows, not counting those without a position.
  size_t states = 0;
  double start = 0;
  double end = 0;
  double interval = 0;
};

struct TracksInfo {
  size_t people = 0;
  size_t samples = 0;  // The number of positions, summed over all states.
  size_t max_in_view = 0;
  std::optional<double> median_speed;
  double metres_per_unit = 1;  // The length of the file's unit, in metres.
  std::optional<Box> extent;
  std::optional<size_t> groups;        // Absent if the file does not give groups.
  std::map<std::string, size_t> tags;  // The number of people with each tag.
};

struct MapInfo {
  size_t walls = 0;
  size_t wall_segments = 0;
  size_t obstacles = 0;
  std::optional<Box> extent;
  std::optional<double> walkable_area;
};

struct FileInfo {
  std::string version;
  std::string file;
  std::string kind;  // "tracks", "detections", "signals" or "map".
  std::string format;
  std::vector<std::string> columns;  // The role of each column, or an empty string if it has none.
  std::optional<TimeInfo> time;
  std::optional<TracksInfo> tracks;
  std::vector<std::string> signals;
  std::optional<MapInfo> map;
  Warnings warnings;

  [[nodiscard]] bool holds_signals() const { return time && !tracks; }
};

// Accepts a track file, a table of detections or signals, or a map. Throws Error.
FileInfo describe_file(const std::shared_ptr<const Source>& source, const TrackOptions& options);

}  // namespace crowdcheck::io
