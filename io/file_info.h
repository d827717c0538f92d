// What `info` and `convert` say of a file.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/map_file.h"
#include "io/track_file.h"

namespace crowdcheck::io {

struct TimeInfo {
  size_t rows = 0;  // Of the file, leaving out those without a position.
  size_t states = 0;
  double start = 0;
  double end = 0;
  double interval = 0;
};

struct TracksInfo {
  size_t people = 0;
  size_t samples = 0;  // Sightings in all states.
  size_t most_in_view = 0;
  std::optional<double> median_speed;
  double scale = 1;  // Metres for one of the file's units.
  std::optional<Box> extent;
  std::optional<size_t> groups;        // If the file tells them.
  std::map<std::string, size_t> tags;  // How many people have each.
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
  std::vector<std::string> columns;  // What each was taken for; empty if nothing.
  std::optional<TimeInfo> time;
  std::optional<TracksInfo> tracks;
  std::vector<std::string> signals;
  std::optional<MapInfo> map;
  Warnings warnings;

  [[nodiscard]] bool holds_signals() const { return time && !tracks; }
};

// Of a track file, a table of detections or signals, or a map. Throws Error.
FileInfo describe_file(const std::shared_ptr<const Source>& source, const TrackOptions& options);

}  // namespace crowdcheck::io
