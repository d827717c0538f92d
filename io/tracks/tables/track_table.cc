// Reads tables with a row for each person and time.
#include <fmt/core.h>

#include <cmath>
#include <unordered_map>

#include "base/text/code_page.h"
#include "base/text/text.h"
#include "io/tracks/formats/run_format.h"
#include "io/tracks/tables/frame_assembly.h"
#include "io/tracks/tables/length_units.h"
#include "io/tracks/tables/resampling.h"
#include "io/tracks/tables/table_readers.h"
#include "io/tracks/tables/time_column.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::io {
namespace {

// Returns the name of a group from its cell, or an empty text for none. A number gets the prefix "group", since it
// would otherwise clash with an id. Clustering tools label those who are in no group with -1.
std::string group_of_label(std::string_view cell) {
  if (is_missing_value(cell)) return "";
  std::string label = normalise_id(cell);
  const std::optional<double> number = parse_number(label);
  if (!number) return label;
  return *number < 0 ? "" : "group" + label;
}

class TrackTableReader {
 public:
  TrackTableReader(const TableLayout& layout, const TrackOptions& options)
      : layout_(layout),
        row_(layout.rows()),
        is_run_(is_run_csv(layout)),
        id_(layout.require("id")),
        group_(layout.find_unique("group")),
        crowd_(layout.find_unique("crowd")),
        tags_(layout.find_unique("tags")) {
    const auto length = [&](std::string_view role) {
      const size_t index = layout.require(role);
      return NumericColumn{index, column_units_per_metre(layout, index, options), role};
    };
    x_ = length("x");
    y_ = length("y");
    if (layout.find("radius")) radius_ = length("radius");
    if (!is_run_) return;
    vx_ = {layout.require("vx"), x_.scale, "vx"};
    vy_ = {layout.require("vy"), y_.scale, "vy"};
    pressure_ = {layout.require("pressure"), 1, "pressure"};
    arrived_ = layout.require("arrived");
  }

  // The rows have the file's own clock values for times.
  std::vector<TrackRow> read(TimeColumn& time_column, std::vector<TrackedPerson>& people, Warnings& warnings) {
    std::vector<TrackRow> rows;
    RowsWithoutPosition without_position;
    while (row_.next()) {
      layout_.check_width(row_);
      const double tick = time_column.read(row_);
      if (!row_.lacks_value(x_.index) || !row_.lacks_value(y_.index)) {
        rows.push_back({tick, read_sighting(people), row_.row_offset()});
      } else {
        without_position.add(row_.where());
      }
    }
    without_position.add_warning(warnings);
    return rows;
  }

 private:
  struct NumericColumn {
    size_t index = 0;
    double scale = 1;
    std::string_view name;
  };

  double read(const NumericColumn& column) {
    const auto& [index, scale, name] = column;
    return (is_run_ ? row_.single_precision(index, name) : row_.number(index, name)) / scale;
  }

  double read_position(const NumericColumn& column) {
    const auto& [index, scale, name] = column;
    const double value = is_run_ ? read_coordinate(row_, index, name) : row_.number(index, name);
    return within(kCoordinateRange, value / scale, column);
  }

  [[nodiscard]] double within(NumberRange range, double metres, const NumericColumn& column) const {
    // A run's values are in single precision, where one at the very limit may have been rounded past it.
    if (metres < static_cast<float>(range.least) || metres > range.most) {
      throw Error(row_.where(column.index), fmt::format("{} must be between {} m and {} m, not {:g} m", column.name,
                                                        range.least, range.most, metres));
    }
    return metres;
  }

  [[nodiscard]] std::string_view name_at(size_t index) const { return decode_name_cell(row_.cell(index)); }

  bool read_arrived() {
    const std::string word = lower_case(normalise_id(row_.cell(arrived_)));
    if (word == "1" || word == "true") return true;
    if (word == "0" || word == "false") return false;
    throw Error(row_.where(arrived_), fmt::format("arrived must be 0 or 1, not {}", quote_for_message(word)));
  }

  // What does not change over time is taken from a person's first row.
  TrackedPerson read_person(std::string id) {
    TrackedPerson person;
    person.id = std::move(id);
    for (const std::optional<size_t> index : {std::optional(id_), group_, tags_}) {
      if (index) require_readable(row_.cell(*index), row_.where(*index));
    }
    if (group_) person.group = is_run_ ? std::string(name_at(*group_)) : group_of_label(name_at(*group_));
    if (crowd_ && is_run_) person.crowd = name_at(*crowd_);
    if (tags_) person.tags = split_tags(name_at(*tags_));
    if (radius_ && !row_.lacks_value(radius_->index)) person.radius = within(kRadiusRange, read(*radius_), *radius_);
    return person;
  }

  PersonSighting read_sighting(std::vector<TrackedPerson>& people) {
    const std::string id = is_run_ ? std::string(name_at(id_)) : normalise_id(name_at(id_));
    if (id.empty()) throw Error(row_.where(id_), "this row has no id");
    const auto [entry, is_new] = numbers_.try_emplace(id, static_cast<int>(people.size()));
    if (is_new) people.push_back(read_person(id));

    PersonSighting sighting;
    sighting.person = entry->second;
    sighting.position = {read_position(x_), read_position(y_)};
    if (is_run_) {
      sighting.velocity = {read(vx_), read(vy_)};
      sighting.arrived = read_arrived();
      sighting.pressure = read(pressure_);
    }
    return sighting;
  }

  const TableLayout& layout_;
  RowReader row_;
  bool is_run_;
  size_t id_;
  std::optional<size_t> group_, crowd_, tags_;
  size_t arrived_ = 0;
  NumericColumn x_, y_, vx_, vy_, pressure_;
  std::optional<NumericColumn> radius_;
  std::unordered_map<std::string, int> numbers_;
};

void warn_of_ids_differing_in_case(const std::vector<TrackedPerson>& people, const Source& source, Warnings& warnings) {
  std::unordered_map<std::string, std::string_view> spellings;
  for (const TrackedPerson& person : people) {
    const auto [entry, is_new] = spellings.try_emplace(lower_case(person.id), person.id);
    if (is_new) continue;
    warnings.push_back(fmt::format("{}: ids {} and {} differ only in case, and are taken for two people", source.name,
                                   quote_for_message(entry->second), quote_for_message(person.id)));
    return;
  }
}

void convert_to_seconds(std::vector<TrackRow>& rows, TimeColumn& time_column) {
  std::vector<double> ticks;
  for (const TrackRow& row : rows) {
    if (ticks.empty() || ticks.back() != row.time) ticks.push_back(row.time);
  }
  time_column.calibrate(ticks);
  for (TrackRow& row : rows) row.time = time_column.seconds(row.time);
}

}  // namespace

Tracks read_track_table(const TableLayout& layout, const TrackOptions& options, Warnings& warnings) {
  TrackTableReader reader(layout, options);
  TimeColumn time_column(layout, options, warnings);
  Tracks tracks;
  tracks.has_velocity = tracks.has_pressure = is_run_csv(layout);
  tracks.groups_known = layout.find("group").has_value();
  std::vector<TrackRow> rows = reader.read(time_column, tracks.people, warnings);
  if (!is_run_csv(layout)) warn_of_ids_differing_in_case(tracks.people, *layout.source, warnings);
  sort_rows(rows, tracks.people, layout.source);
  convert_to_seconds(rows, time_column);

  if (const std::optional<RunStateRange> states = find_state_range(layout)) {
    tracks.interval = states->step;
    tracks.frames = assemble_run_frames(rows, *states, layout.source);
    return tracks;
  }
  if (rows.empty()) throw Error(fmt::format("{}: the table has no rows with a position", layout.source->name));
  tracks.interval = layout.has_per_person_times ? resample_rows(rows, tracks.people.size()) : time_column.interval();
  if (rows.empty()) throw Error(fmt::format("{}: nobody is seen twice in a row", layout.source->name));
  if (layout.has_per_person_times && tracks.interval > 0) {
    warnings.push_back(
        fmt::format("{}: read as THOR's time,id,x,y, where each person has their own clock; positions are "
                    "interpolated every {} s, from the row before and the row after",
                    layout.source->name, tracks.interval));
  }
  tracks.frames = assemble_frames(rows, tracks.interval, layout.source, layout.max_step_seconds);
  return tracks;
}

}  // namespace crowdcheck::io
