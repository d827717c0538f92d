#include "io/file_info.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/tracks/lengths.h"
#include "io/tracks/recognise.h"
#include "io/tracks/run_format.h"
#include "io/tracks/speeds.h"
#include "io/tracks/tables.h"

namespace crowdcheck::io {
namespace {

MapInfo info_of_map(const Map& map) {
  MapInfo info = {map.walls.size(), 0, map.obstacles.size(), extent_of(map), {}};
  for (const std::vector<Vec2>& wall : map.walls) info.wall_segments += wall.size() - 1;
  for (const Area& part : map.walkable) {
    double square_metres = area(part.outline);
    for (const Polygon& hole : part.holes) square_metres -= area(hole);
    info.walkable_area = info.walkable_area.value_or(0) + square_metres;
  }
  return info;
}

TracksInfo info_of_tracks(const Tracks& tracks) {
  TracksInfo info;
  info.people = tracks.people.size();
  info.median_speed = speeds_of(tracks).median;
  for (const Frame& frame : tracks.frames) {
    info.samples += frame.sightings.size();
    info.most_in_view = std::max(info.most_in_view, frame.sightings.size());
    for (const Sighting& sighting : frame.sightings) {
      if (!info.extent) info.extent = Box{sighting.at, sighting.at};
      info.extent->include(sighting.at);
    }
  }
  std::set<std::string> groups;
  for (const TrackedPerson& person : tracks.people) {
    if (!person.group.empty()) groups.insert(person.group);
    for (const std::string& tag : person.tags) ++info.tags[tag];
  }
  if (tracks.groups_known) info.groups = groups.size();
  return info;
}

size_t placed_rows(const Layout& layout) {
  const size_t x = layout.require("x");
  size_t count = 0;
  for (Table row = layout.rows(); row.next();) count += is_missing(row.cell(x)) ? 0 : 1;
  return count;
}

// Lists the options that could have made the speeds wrong, given what the file itself states.
std::string suspects_for_speed(const Layout& layout, const TrackOptions& options, double speed) {
  const bool states_unit = !layout.columns[layout.require("x")].unit.empty();
  std::string length = options.scale ? "--scale" : states_unit ? "the unit that the file states" : "--unit";
  if (length == "--unit" && options.unit.empty() && speed > 20) {
    length += speed < 250 ? " (cm would make it walking)" : speed < 2500 ? " (mm would make it walking)" : "";
  }
  const char* time = layout.find("time") ? "the unit of time, as in a heading 'time [ms]'"
                     : options.interval  ? "--interval"
                                         : "--fps (frame numbers a second, not samples)";
  return fmt::format("{}, {} and --columns", length, time);
}

void describe_tracks(const Layout& layout, const TrackOptions& options, FileInfo& info) {
  const bool has_ids = layout.find("id").has_value();
  const Tracks tracks = read_people_table(layout, options, info.warnings);
  info.kind = has_ids ? "tracks" : "detections";
  if (is_run(layout)) info.format = "run";
  info.tracks = info_of_tracks(tracks);
  info.tracks->scale = 1 / length_scale(layout, layout.require("x"), options);
  info.time = {placed_rows(layout), tracks.frames.size(), 0, 0, tracks.interval};
  if (!tracks.frames.empty()) {
    info.time->start = tracks.frames.front().time;
    info.time->end = tracks.frames.back().time;
  }
  if (const Speeds speeds = speeds_of(tracks); speeds.median && !speeds.are_of_walkers() && !tracks.has_velocity) {
    info.warnings.push_back(fmt::format("{}: the median speed of {:.3g} m/s is not a walking speed; check {}",
                                        info.file, *speeds.median,
                                        suspects_for_speed(layout, options, *speeds.median)));
  }
}

void describe_signals(const Layout& layout, const TrackOptions& options, FileInfo& info) {
  Signals signals = read_signal_table(layout, options, info.warnings);
  info.kind = "signals";
  info.time = {signals.times.size(), signals.times.size(), signals.times.front(), signals.times.back(),
               signals.interval};
  info.signals = std::move(signals.names);
}

}  // namespace

FileInfo describe_file(const std::shared_ptr<const Source>& source, const TrackOptions& options) {
  FileInfo info;
  info.file = source->name;
  if (is_meant_as_map(*source)) {
    const Map map = read_map(source);
    info.kind = "map";
    info.format = map.format;
    info.map = info_of_map(map);
    return info;
  }
  const Layout layout = recognise_layout(source, options, info.warnings);
  info.format = layout.format;
  for (const Column& column : layout.columns) info.columns.push_back(column.role);
  const bool has_people = layout.find("id") || holds_detections(layout, options);
  has_people ? describe_tracks(layout, options, info) : describe_signals(layout, options, info);
  if (const std::optional<Map> map = map_in_recording(source, info.warnings)) info.map = info_of_map(*map);
  return info;
}

}  // namespace crowdcheck::io
