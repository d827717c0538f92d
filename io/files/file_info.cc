#include "io/files/file_info.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/tracks/formats/format_detection.h"
#include "io/tracks/formats/run_format.h"
#include "io/tracks/speed_check.h"
#include "io/tracks/tables/length_units.h"
#include "io/tracks/tables/table_readers.h"

namespace crowdcheck::io {
namespace {

MapInfo summarise_map(const FloorMap& map) {
  MapInfo info = {map.walls.size(), 0, map.obstacles.size(), map_extent(map), {}};
  for (const std::vector<Vec2>& wall : map.walls) info.wall_segments += wall.size() - 1;
  for (const PolygonWithHoles& part : map.walkable) {
    double square_metres = area(part.outline);
    for (const Polygon& hole : part.holes) square_metres -= area(hole);
    info.walkable_area = info.walkable_area.value_or(0) + square_metres;
  }
  return info;
}

TracksInfo summarise_tracks(const Tracks& tracks) {
  TracksInfo info;
  info.people = tracks.people.size();
  info.median_speed = speed_statistics(tracks).median;
  for (const Frame& frame : tracks.frames) {
    info.samples += frame.sightings.size();
    info.max_in_view = std::max(info.max_in_view, frame.sightings.size());
    for (const PersonSighting& sighting : frame.sightings) {
      if (!info.extent) info.extent = Box{sighting.position, sighting.position};
      info.extent->extend_to(sighting.position);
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

size_t count_rows_with_position(const TableLayout& layout) {
  const size_t x = layout.require("x");
  size_t count = 0;
  for (RowReader row = layout.rows(); row.next();) count += is_missing_value(row.cell(x)) ? 0 : 1;
  return count;
}

// Lists the options that could have made the speeds wrong, given what the file itself states.
std::string options_to_check_for_speed(const TableLayout& layout, const TrackOptions& options, double speed) {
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

void describe_tracks(const TableLayout& layout, const TrackOptions& options, FileInfo& info) {
  const bool has_ids = layout.find("id").has_value();
  const Tracks tracks = read_people_table(layout, options, info.warnings);
  info.kind = has_ids ? "tracks" : "detections";
  if (is_run_csv(layout)) info.format = "run";
  info.tracks = summarise_tracks(tracks);
  info.tracks->metres_per_unit = 1 / column_units_per_metre(layout, layout.require("x"), options);
  info.time = {count_rows_with_position(layout), tracks.frames.size(), 0, 0, tracks.interval};
  if (!tracks.frames.empty()) {
    info.time->start = tracks.frames.front().time;
    info.time->end = tracks.frames.back().time;
  }
  if (const SpeedStatistics speeds = speed_statistics(tracks);
      speeds.median && !speeds.are_walking_speeds() && !tracks.has_velocity) {
    info.warnings.push_back(fmt::format("{}: the median speed of {:.3g} m/s is not a walking speed; check {}",
                                        info.file, *speeds.median,
                                        options_to_check_for_speed(layout, options, *speeds.median)));
  }
}

void describe_signals(const TableLayout& layout, const TrackOptions& options, FileInfo& info) {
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
  if (looks_like_map(*source)) {
    const FloorMap map = read_map(source);
    info.kind = "map";
    info.format = map.format;
    info.map = summarise_map(map);
    return info;
  }
  const TableLayout layout = detect_layout(source, options, info.warnings);
  info.format = layout.format;
  for (const TableColumn& column : layout.columns) info.columns.push_back(column.role);
  const bool has_people = layout.find("id") || holds_detections(layout, options);
  has_people ? describe_tracks(layout, options, info) : describe_signals(layout, options, info);
  if (const std::optional<FloorMap> map = read_embedded_map(source, info.warnings)) info.map = summarise_map(*map);
  return info;
}

}  // namespace crowdcheck::io
