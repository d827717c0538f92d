// Reads tables of positions without ids, and has the tracker link them into tracks.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_set>

#include "base/state_time.h"
#include "base/text/code_page.h"
#include "base/text/text.h"
#include "io/tracks/tables/frame_assembly.h"
#include "io/tracks/tables/length_units.h"
#include "io/tracks/tables/table_readers.h"
#include "io/tracks/tables/time_column.h"
#include "models/inference/tracking/detection_linking.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::io {
namespace {

struct DetectionRow : TimedDetection {
  size_t offset = 0;
};

// Two columns that make a position or a velocity.
class VectorColumns {
 public:
  VectorColumns(const TableLayout& layout, const std::string& prefix, NumberRange range, const TrackOptions& options)
      : range_(range), x_(axis(layout, prefix + "x", options)), y_(axis(layout, prefix + "y", options)) {}

  // Returns nothing if both values are missing.
  std::optional<Vec2> read(RowReader& row) const {
    if (row.lacks_value(x_.index) && row.lacks_value(y_.index)) return std::nullopt;
    return Vec2{read(row, x_), read(row, y_)};
  }

 private:
  struct CoordinateColumn {
    std::string name;
    size_t index = 0;
    double scale = 1;
  };

  static CoordinateColumn axis(TableLayout layout, const std::string& name, const TrackOptions& options) {
    const size_t index = layout.require(name);
    if (std::string& unit = layout.columns[index].unit; name.starts_with('v') && unit.ends_with("/s"))
      unit.resize(unit.size() - 2);
    return {name, index, column_units_per_metre(layout, index, options)};
  }

  double read(RowReader& row, const CoordinateColumn& axis) const {
    const double value = row.number(axis.index, axis.name) / axis.scale;
    if (value >= range_.least && value <= range_.most) return value;
    throw Error(row.where(axis.index),
                fmt::format("{} must be between {} and {}, not {:g}", axis.name, range_.least, range_.most, value));
  }

  NumberRange range_;
  CoordinateColumn x_, y_;
};

// A typing error in a sensor's name makes a second sensor, and so changes how all rows are linked.
void warn_of_single_row_sensor(std::span<const DetectionRow> rows, const std::map<std::string, int>& sensors,
                               const TableLayout& layout, Warnings& warnings) {
  constexpr size_t kMinRowsPerSensor = 5;
  if (sensors.size() < 2 || rows.size() < kMinRowsPerSensor * sensors.size()) return;
  std::vector<size_t> counts(sensors.size());
  for (const DetectionRow& row : rows) ++counts[static_cast<size_t>(row.detection.sensor)];
  for (const auto& [name, number] : sensors) {
    if (counts[static_cast<size_t>(number)] > 1) continue;
    warnings.push_back(fmt::format("{}: sensor {} has only one row; check its spelling", layout.source->name,
                                   quote_for_message(name)));
    return;
  }
}

// Returns the rows by ascending time, which is still in the file's own unit.
std::vector<DetectionRow> read_detection_rows(const TableLayout& layout, TimeColumn& time_column,
                                              const TrackOptions& options, Warnings& warnings) {
  const VectorColumns position(layout, "", kCoordinateRange, options);
  std::optional<VectorColumns> velocity;
  // In a table with ids, velocities were probably computed from the tracks, using future positions, so they are
  // ignored.
  if ((layout.find("vx") || layout.find("vy")) && !layout.find("id"))
    velocity.emplace(layout, "v", kVelocityRange, options);
  const std::optional<size_t> sensor = layout.find_unique("sensor");
  std::map<std::string, int> sensors;
  std::vector<DetectionRow> rows;
  RowsWithoutPosition without_position;
  for (RowReader row = layout.rows(); row.next();) {
    layout.check_width(row);
    const double tick = time_column.read(row);
    const std::optional<Vec2> at = position.read(row);
    if (!at) {
      without_position.add(row.where());
      continue;
    }
    Detection detection = {*at, velocity ? velocity->read(row) : std::nullopt};
    if (sensor) require_readable(row.cell(*sensor), row.where(*sensor));
    if (sensor)
      detection.sensor = sensors.try_emplace(normalise_id(row.cell(*sensor)), std::ssize(sensors)).first->second;
    rows.push_back({{tick, detection}, row.row_offset()});
  }
  without_position.add_warning(warnings);
  warn_of_single_row_sensor(rows, sensors, layout, warnings);
  if (rows.empty()) throw Error(fmt::format("{}: the table has no rows with a position", layout.source->name));
  std::ranges::stable_sort(rows, {}, &DetectionRow::time);
  return rows;
}

// Numbers the sensors in the order in which they first report, and gives the times of each.
std::vector<std::vector<double>> times_by_sensor(std::span<TimedDetection> detections) {
  std::map<int, size_t> numbers;
  std::vector<std::vector<double>> times;
  for (auto& [time, detection] : detections) {
    const size_t number = numbers.try_emplace(detection.sensor, numbers.size()).first->second;
    detection.sensor = static_cast<int>(number);
    if (number == times.size()) times.emplace_back();
    if (times[number].empty() || times[number].back() != time) times[number].push_back(time);
  }
  return times;
}

// A sensor that has reported only once is taken to be like the fastest.
std::vector<double> sensor_periods(const std::vector<std::vector<double>>& times) {
  constexpr double kDefaultPeriodSeconds = 0.1;
  std::vector<double> periods(times.size());
  double fastest = 0;
  for (size_t sensor = 0; sensor < times.size(); ++sensor) {
    if (times[sensor].size() < 2) continue;
    periods[sensor] = most_common_step(times[sensor], kClockJitterFactor);
    if (fastest == 0 || periods[sensor] < fastest) fastest = periods[sensor];
  }
  std::ranges::replace(periods, 0.0, fastest > 0 ? fastest : kDefaultPeriodSeconds);
  return periods;
}

// The first time is kept in any case, so that whoever asked for an earlier one can be told when people appear.
std::vector<TimedDetection> detections_in_seconds(std::span<const DetectionRow> rows, TimeColumn& time_column,
                                                  std::optional<double> until) {
  std::vector<double> ticks;
  for (const DetectionRow& row : rows) {
    if (ticks.empty() || ticks.back() != row.time) ticks.push_back(row.time);
  }
  time_column.calibrate(ticks);
  std::vector<TimedDetection> detections;
  for (const DetectionRow& row : rows) {
    const double time = time_column.seconds(row.time);
    if (until && time > *until + kStepTolerance * time_column.interval() && row.time != ticks.front()) break;
    detections.push_back({time, row.detection});
  }
  return detections;
}

void warn_of_unlinked_detections(const Tracks& tracks, size_t sightings, const Source& source, Warnings& warnings) {
  constexpr size_t kMinFrames = 5;
  if (tracks.frames.size() < kMinFrames || 2 * tracks.people.size() <= sightings) return;
  warnings.push_back(fmt::format(
      "{}: most detections continue no track; check --unit and --fps, or give 'track' a larger --noise or --max-gap",
      source.name));
}

}  // namespace

bool holds_detections(const TableLayout& layout, const TrackOptions& options) {
  const std::optional<size_t> clock = layout.time_or_frame_column();
  if (!clock || !layout.find("x") || !layout.find("y")) return false;
  if (layout.find("sensor") || !options.columns.empty()) return true;
  std::unordered_set<double> ticks;
  TimeCellReader cells;
  for (RowReader row = layout.rows(); row.next() && (row.is_number(*clock) || is_timestamp(row.cell(*clock)));) {
    if (!ticks.insert(cells.read(row, *clock, layout.columns[*clock].role)).second) return true;
  }
  return false;
}

Tracks read_detection_table(const TableLayout& layout, const TrackOptions& options, Warnings& warnings) {
  TimeColumn time_column(layout, options, warnings);
  const std::vector<DetectionRow> read = read_detection_rows(layout, time_column, options, warnings);
  std::vector<TimedDetection> detections = detections_in_seconds(read, time_column, options.until);
  const std::vector<double> periods = sensor_periods(times_by_sensor(detections));
  const bool is_fused = periods.size() > 1;

  Tracks tracks;
  tracks.interval = is_fused ? std::ranges::min(periods) : time_column.interval();
  std::vector<TrackRow> rows;
  for (const LinkedSighting& linked : is_fused ? fuse_detections(detections, periods, options.tracker)
                                               : link_detections(detections, options.tracker)) {
    while (tracks.people.size() < linked.trace_number) {
      const std::string id = std::to_string(tracks.people.size() + 1);
      tracks.people.emplace_back().id = id;
    }
    const PersonSighting sighting = {static_cast<int>(linked.trace_number - 1), linked.position, linked.velocity};
    rows.push_back({linked.time, sighting, read[linked.detection].offset});
  }
  sort_rows(rows, tracks.people, layout.source);
  tracks.frames = assemble_frames(rows, tracks.interval, layout.source, layout.max_step_seconds);
  warn_of_unlinked_detections(tracks, rows.size(), *layout.source, warnings);
  return tracks;
}

}  // namespace crowdcheck::io
