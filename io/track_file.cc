#include "io/track_file.h"

#include <fmt/core.h>

#include <array>

#include "base/text.h"
#include "io/files.h"
#include "io/tracks/assemble.h"
#include "io/tracks/formats.h"
#include "io/tracks/tables.h"

namespace crowdcheck::io {
namespace {

constexpr std::array kBareFormats = {obsmat_layout, frame_id_x_y_layout};

Layout recognise_layout(const std::shared_ptr<const Source>& source, const TrackOptions& options) {
  if (trim(source->text).empty()) throw Error(fmt::format("{}: the file is empty", source->name));
  if (options.columns.empty()) {
    if (std::optional<Layout> layout = headed_layout(source)) return std::move(*layout);
  }
  const std::optional<BareTable> table = find_bare_table(source);
  if (!table) {
    throw Error(fmt::format("{}: found neither a header such as time,id,x,y nor rows of numbers", source->name));
  }
  if (!options.columns.empty()) return name_columns(table->layout, make_source("--columns", options.columns));

  constexpr std::string_view kAdvice = "name the columns with --columns, as in time,id,x,y or id,frame,x,y";
  if (table->unknown_header) {
    throw Error(*table->unknown_header, fmt::format("no column is called 'time' or 'frame'; {}", kAdvice));
  }
  for (const auto format : kBareFormats) {
    if (std::optional<Layout> layout = format(table->layout)) return std::move(*layout);
  }
  throw Error(table->layout.columns.front().where,
              fmt::format("cannot tell what these {} columns hold; {}", table->layout.columns.size(), kAdvice));
}

Tracks tracks_in_layout(const Layout& layout, const TrackOptions& options, Warnings& warnings) {
  Tracks tracks = read_track_table(layout, options, warnings);
  constexpr double kSprintSpeed = 8;
  if (const double speed = median_speed(tracks).value_or(0); speed > kSprintSpeed && !tracks.has_velocity) {
    warnings.push_back(fmt::format("{}: the median speed is {:.0f} m/s; check --unit, --fps and --columns",
                                   layout.source->name, speed));
  }
  return tracks;
}

}  // namespace

Recorded read_recording(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings) {
  const Layout layout = recognise_layout(source, options);
  if (layout.find("id")) return tracks_in_layout(layout, options, warnings);
  return read_signal_table(layout, options, warnings);
}

Tracks read_tracks(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings) {
  return tracks_in_layout(recognise_layout(source, options), options, warnings);
}

}  // namespace crowdcheck::io
