#include "io/tracks/track_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/state_time.h"
#include "io/tracks/formats/format_detection.h"
#include "io/tracks/speed_check.h"
#include "io/tracks/tables/table_readers.h"

namespace crowdcheck::io {
namespace {

// Without this warning, ids under an unknown heading would be replaced silently.
void warn_of_possible_ids(const TableLayout& layout, Warnings& warnings) {
  constexpr auto kRoles = std::to_array<std::string_view>({"", "time", "frame", "x", "y", "z", "vx", "vy", "sensor"});
  const auto other = std::ranges::find_if(
      layout.columns, [&](const TableColumn& column) { return std::ranges::count(kRoles, column.role) == 0; });
  if (other == layout.columns.end()) return;
  warnings.push_back(
      fmt::format("{}: no column is called 'id', so the rows are linked into tracks as detections; if a "
                  "column such as {} holds ids, say so with --columns",
                  layout.source->name, quote_for_message(other->name)));
}

Tracks read_tracks_and_check_speeds(const TableLayout& layout, const TrackOptions& options, Warnings& warnings) {
  Tracks tracks = read_people_table(layout, options, warnings);
  if (!tracks.has_velocity) warn_of_implausible_speeds(tracks, layout.source->name, warnings);
  return tracks;
}

}  // namespace

Tracks read_people_table(const TableLayout& layout, const TrackOptions& options, Warnings& warnings) {
  if (layout.find("id")) return read_track_table(layout, options, warnings);
  Tracks tracks = read_detection_table(layout, options, warnings);
  if (options.columns.empty()) warn_of_possible_ids(layout, warnings);
  return tracks;
}

TracksOrSignals read_recording(const std::shared_ptr<const Source>& source, const TrackOptions& options,
                               Warnings& warnings) {
  const TableLayout layout = detect_layout(source, options, warnings);
  if (layout.find("id") || holds_detections(layout, options))
    return read_tracks_and_check_speeds(layout, options, warnings);
  return read_signal_table(layout, options, warnings);
}

Tracks read_tracks(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings) {
  return read_tracks_and_check_speeds(detect_layout(source, options, warnings), options, warnings);
}

Tracks track_detections(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings) {
  const TableLayout layout = detect_layout(source, options, warnings);
  if (layout.find("id")) warnings.push_back(fmt::format("{}: its own ids are not used", source->name));
  Tracks tracks = read_detection_table(layout, options, warnings);
  warn_of_implausible_speeds(tracks, source->name, warnings);
  return tracks;
}

size_t find_observed_frame(const Tracks& tracks, std::optional<double> at, const std::string& file,
                           const SourcePosition& where) {
  const std::vector<Frame>& frames = tracks.frames;
  const double slack = kStepTolerance * tracks.interval;
  const auto has_people = [](const Frame& frame) { return !frame.sightings.empty(); };
  const auto later = at ? std::ranges::upper_bound(frames, *at + slack, {}, &Frame::time) : frames.end();
  const auto before = std::find_if(std::make_reverse_iterator(later), frames.rend(), has_people);
  const auto after = std::find_if(later, frames.end(), has_people);

  if (before != frames.rend()) {
    const bool is_over =
        at && later == frames.end() && *at > before->time && *at + slack >= before->time + tracks.interval;
    if (!at || (before.base() == later && !is_over)) return static_cast<size_t>(frames.rend() - before) - 1;
  }
  std::string cause = fmt::format("nobody is in view in {}", file);
  if (at) cause += fmt::format(" at {} s", *at);
  if (before != frames.rend()) cause += fmt::format("; the last sample with people is at {} s", before->time);
  if (after != frames.end()) cause += fmt::format("; the next sample with people is at {} s", after->time);
  throw Error(where, cause);
}

}  // namespace crowdcheck::io
