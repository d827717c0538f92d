#include "io/tracks/formats/format_detection.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text/text.h"
#include "io/files/files.h"
#include "io/jupedsim/database_to_text.h"
#include "io/tracks/formats/formats.h"

namespace crowdcheck::io {
namespace {

constexpr std::string_view kKnownFormatsMessage =
    "the formats are a table with a header (time,id,x,y, or time,x,y for detections), rows of 'frame id x y', BIWI "
    "obsmat, THOR, ATC, PeTrack and Juelich text, Stanford Drone annotations, TrajNet++ ndjson, JuPedSim SQLite, and "
    "any other table of numbers with --columns";

// The header follows the comments, of which there may be more than layout_from_header() would skip.
TableLayout jupedsim_layout(const std::shared_ptr<const Source>& source, Warnings& /*warnings*/) {
  RowReader header(source, 0, ',');
  header.next();
  TableLayout layout = {source, header.next_offset(), ',', {}, {}};
  for (size_t i = 0; i < header.size(); ++i) layout.columns.push_back(parse_heading(header.cell(i), header.where(i)));
  if (layout.columns.empty()) throw Error(fmt::format("{}: the table has no rows", source->name));
  return layout;
}

// Adapts a recogniser that needs only the rows to the signature in the table.
template <std::optional<TableLayout> (*kRecognise)(const TableLayout&)>
std::optional<TableLayout> from_rows_alone(const TableLayout& headerless, const TrackOptions& /*options*/,
                                           Warnings& /*warnings*/) {
  return kRecognise(headerless);
}

// A format is recognised in one of two ways, and sets the functions for that way only.
struct RecordingFormat {
  std::string_view name;  // The name that `info` prints.
  // By a signature at the start of the text. These formats are tried before any search for a header.
  bool (*has_signature)(const Source& source) = nullptr;
  TableLayout (*from_text)(const std::shared_ptr<const Source>& source, Warnings& warnings) = nullptr;
  // By the shape of the rows, in a table without a header. It returns nothing for rows of another shape.
  std::optional<TableLayout> (*from_rows)(const TableLayout& headerless, const TrackOptions& options,
                                          Warnings& warnings) = nullptr;
};

// The first format that matches is used. A table with a header names its own columns, and so needs no row here.
constexpr auto kRecordingFormats = std::to_array<RecordingFormat>({
    {.name = "jupedsim", .has_signature = is_jupedsim_text, .from_text = jupedsim_layout},
    {.name = "trajnet++", .has_signature = is_trajnet, .from_text = trajnet_layout},
    {.name = "juelich", .from_rows = juelich_layout},
    {.name = "atc", .from_rows = from_rows_alone<atc_layout>},
    {.name = "obsmat", .from_rows = from_rows_alone<obsmat_layout>},
    {.name = "thor", .from_rows = from_rows_alone<thor_layout>},
    {.name = "frame-id-x-y", .from_rows = from_rows_alone<frame_id_x_y_layout>},
    {.name = "stanford-drone", .from_rows = stanford_drone_layout},
});

// Returns null if the text has the signature of no format.
const RecordingFormat* format_by_signature(const Source& source) {
  const auto* format = std::ranges::find_if(kRecordingFormats, [&](const RecordingFormat& one) {
    return one.has_signature != nullptr && one.has_signature(source);
  });
  return format != kRecordingFormats.end() ? format : nullptr;
}

TableLayout with_format_name(TableLayout layout, const RecordingFormat& format) {
  layout.format = format.name;
  return layout;
}

// A spreadsheet saves a header that is a comment as one cell, and the rows below it with separators of its own.
TableLayout with_separator_of_rows(TableLayout layout) {
  if (RowReader row = layout.rows(); layout.separator != kWhitespaceSeparator || !row.next() || row.size() != 1)
    return layout;
  for (const char separator : {';', ',', '|'}) {
    if (RowReader row(layout.source, layout.offset, separator); row.next() && row.size() == layout.columns.size()) {
      layout.separator = separator;
      break;
    }
  }
  return layout;
}

TableLayout detect_headerless_format(const HeaderlessTable& table, const TrackOptions& options, Warnings& warnings) {
  if (table.unknown_header) {
    throw Error(*table.unknown_header,
                "no column is called 'time' or 'frame'; name the columns with --columns, as in time,id,x,y or "
                "id,frame,x,y");
  }
  for (const RecordingFormat& format : kRecordingFormats) {
    if (format.from_rows == nullptr) continue;
    if (std::optional<TableLayout> layout = format.from_rows(table.layout, options, warnings)) {
      return with_format_name(std::move(*layout), format);
    }
  }
  throw Error(table.layout.columns.front().where,
              fmt::format("cannot tell what these {} columns hold; {}, as in id,frame,x,y", table.layout.columns.size(),
                          kKnownFormatsMessage));
}

// Without this check, the lists of numbers in a scene could be mistaken for rows.
void refuse_yaml(const std::shared_ptr<const Source>& source) {
  const std::string name = lower_case(source->name);
  if (!name.ends_with(".yaml") && !name.ends_with(".yml")) return;
  if (RowReader first(source, 0, '\n'); !first.next() || first.cell(0).find(':') == std::string::npos) return;
  throw Error(fmt::format("{} is a scene or a map, not a recording; draw shows it, and simulate records a scene",
                          source->name));
}

TableLayout detect_columns(const std::shared_ptr<const Source>& source, const TrackOptions& options,
                           Warnings& warnings) {
  if (source->table) {
    const TableLayout layout = layout_of_arrays(source);
    return options.columns.empty() ? layout : name_columns(layout, make_source("--columns", options.columns));
  }
  if (trim(source->text).empty()) throw Error(fmt::format("{}: the file is empty", source->name));
  if (const RecordingFormat* format = format_by_signature(*source)) {
    if (!options.columns.empty()) throw Error(fmt::format("{}: this format takes no --columns", source->name));
    return with_format_name(format->from_text(source, warnings), *format);
  }
  if (options.columns.empty()) {
    if (std::optional<TableLayout> layout = layout_from_header(source))
      return with_separator_of_rows(std::move(*layout));
  }
  refuse_yaml(source);
  const std::optional<HeaderlessTable> table = find_headerless_table(source);
  if (!table) {
    throw Error(fmt::format("{}: found neither a header such as time,id,x,y nor rows of numbers; {}", source->name,
                            kKnownFormatsMessage));
  }
  if (!options.columns.empty()) return name_columns(table->layout, make_source("--columns", options.columns));
  return detect_headerless_format(*table, options, warnings);
}

}  // namespace

TableLayout detect_layout(const std::shared_ptr<const Source>& source, const TrackOptions& options,
                          Warnings& warnings) {
  TableLayout layout = detect_columns(source, options, warnings);
  if (const std::optional<double> stated = stated_frame_rate(layout)) layout.fps = stated;
  return layout;
}

bool has_recording_signature(const Source& source) { return format_by_signature(source) != nullptr; }

}  // namespace crowdcheck::io
