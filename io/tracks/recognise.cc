#include "io/tracks/recognise.h"

#include <fmt/core.h>

#include <array>

#include "base/text.h"
#include "io/files.h"
#include "io/jupedsim/text.h"
#include "io/tracks/formats.h"

namespace crowdcheck::io {
namespace {

constexpr std::array kBareFormats = {atc_layout, obsmat_layout, thor_layout, frame_id_x_y_layout};

constexpr std::string_view kKnownFormats =
    "the formats are a table with a header (time,id,x,y, or time,x,y for detections), rows of 'frame id x y', BIWI "
    "obsmat, THOR, ATC, PeTrack and Juelich text, Stanford Drone annotations, TrajNet++ ndjson, JuPedSim SQLite, and "
    "any other table of numbers with --columns";

// The header follows the comments, of which there may be more than a search for it would pass.
Layout jupedsim_layout(const std::shared_ptr<const Source>& source) {
  Table header(source, 0, ',');
  header.next();
  Layout layout = {source, header.next_offset(), ',', {}, {}};
  for (size_t i = 0; i < header.size(); ++i) layout.columns.push_back(parse_heading(header.cell(i), header.where(i)));
  if (layout.columns.empty()) throw Error(fmt::format("{}: the table has no rows", source->name));
  layout.format = "jupedsim";
  return layout;
}

// A spreadsheet saves a header that is a comment as one cell, and the rows below it with separators of its own.
Layout with_separator_of_rows(Layout layout) {
  if (Table row = layout.rows(); layout.separator != kBlanks || !row.next() || row.size() != 1) return layout;
  for (const char separator : {';', ',', '|'}) {
    if (Table row(layout.source, layout.offset, separator); row.next() && row.size() == layout.columns.size()) {
      layout.separator = separator;
      break;
    }
  }
  return layout;
}

Layout recognise_bare_table(const BareTable& table, const TrackOptions& options, Warnings& warnings) {
  if (std::optional<Layout> layout = juelich_layout(table, options, warnings)) return std::move(*layout);
  if (table.unknown_header) {
    throw Error(*table.unknown_header,
                "no column is called 'time' or 'frame'; name the columns with --columns, as in time,id,x,y or "
                "id,frame,x,y");
  }
  for (const auto format : kBareFormats) {
    if (std::optional<Layout> layout = format(table.layout)) return std::move(*layout);
  }
  if (std::optional<Layout> layout = stanford_drone_layout(table.layout, options, warnings)) return std::move(*layout);
  throw Error(table.layout.columns.front().where,
              fmt::format("cannot tell what these {} columns hold; {}, as in id,frame,x,y", table.layout.columns.size(),
                          kKnownFormats));
}

// The lists of numbers in a scene would pass for rows.
void refuse_yaml(const std::shared_ptr<const Source>& source) {
  const std::string name = lower_case(source->name);
  if (!name.ends_with(".yaml") && !name.ends_with(".yml")) return;
  if (Table first(source, 0, '\n'); !first.next() || first.cell(0).find(':') == std::string::npos) return;
  throw Error(fmt::format("{} is a scene or a map, not a recording; draw shows it, and simulate records a scene",
                          source->name));
}

Layout recognise_columns(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings) {
  if (trim(source->text).empty()) throw Error(fmt::format("{}: the file is empty", source->name));
  if (is_foreign_recording(*source)) {
    if (!options.columns.empty()) throw Error(fmt::format("{}: this format takes no --columns", source->name));
    return is_jupedsim_text(*source) ? jupedsim_layout(source) : trajnet_layout(source, warnings);
  }
  if (options.columns.empty()) {
    if (std::optional<Layout> layout = headed_layout(source)) return with_separator_of_rows(std::move(*layout));
  }
  refuse_yaml(source);
  const std::optional<BareTable> table = find_bare_table(source);
  if (!table) {
    throw Error(fmt::format("{}: found neither a header such as time,id,x,y nor rows of numbers; {}", source->name,
                            kKnownFormats));
  }
  if (!options.columns.empty()) return name_columns(table->layout, make_source("--columns", options.columns));
  return recognise_bare_table(*table, options, warnings);
}

}  // namespace

Layout recognise_layout(const std::shared_ptr<const Source>& source, const TrackOptions& options, Warnings& warnings) {
  Layout layout = recognise_columns(source, options, warnings);
  if (const std::optional<double> stated = stated_frame_rate(layout)) layout.fps = stated;
  return layout;
}

bool is_foreign_recording(const Source& source) { return is_jupedsim_text(source) || is_trajnet(source); }

}  // namespace crowdcheck::io
