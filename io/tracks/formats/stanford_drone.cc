// Reads the annotations of the Stanford Drone Dataset (Robicquet et al. 2016), as VATIC writes them: id xmin ymin xmax
// ymax frame lost occluded generated "label", in pixels.
#include <fmt/core.h>

#include <cmath>

#include "base/text/text.h"
#include "io/tracks/formats/converted_table.h"
#include "io/tracks/formats/formats.h"
#include "io/tracks/formats/run_format.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kLostColumn = 6;
constexpr size_t kLabelColumn = 9;
constexpr double kDroneFps = 30;

bool is_drone_flag(const RowReader& row, size_t index) {
  const double value = row.try_number(index).value_or(-1);
  return value == 0 || value == 1;
}

bool is_drone_row(const RowReader& row) {
  return row.size() > kLabelColumn && !row.is_number(kLabelColumn) && is_drone_flag(row, kLostColumn) &&
         is_drone_flag(row, kLostColumn + 1) && is_drone_flag(row, kLostColumn + 2);
}

double read_pixel_coordinate(RowReader& row, size_t index, std::string_view name) {
  const double value = row.number(index, name);
  if (value == std::floor(value)) return value;
  throw Error(row.where(index),
              fmt::format("{} must be a whole number of pixels, with no mark between thousands", name));
}

// A person's position is taken to be the centre of their box.
std::string convert_drone_row(RowReader& row) {
  const double x = read_pixel_coordinate(row, 1, "xmin") / 2 + read_pixel_coordinate(row, 3, "xmax") / 2;
  const double y = read_pixel_coordinate(row, 2, "ymin") / 2 + read_pixel_coordinate(row, 4, "ymax") / 2;
  const std::string label(trim(row.cell(kLabelColumn)));
  return fmt::format("{},{},{},{},{}", row.number(5, "frame"), row.number(0, "id"), x, y,
                     encode_name_cell(join_tags({&label, 1})));
}

}  // namespace

std::optional<TableLayout> stanford_drone_layout(const TableLayout& headerless, const TrackOptions& options,
                                                 Warnings& warnings) {
  if (RowReader first = headerless.rows(); !first.next() || !is_drone_row(first)) return std::nullopt;
  const std::string& name = headerless.source->name;
  if (!options.scale) {
    throw Error(
        fmt::format("{}: Stanford Drone annotations are in pixels; give --scale METRES, the size of a pixel (in "
                    "a scene, 'scale' beside 'tracks')",
                    name));
  }
  ConvertedTable table(headerless.source);
  for (RowReader row = headerless.rows(); row.next();) {
    if (!is_drone_row(row) || row.cell(kLabelColumn).starts_with('"')) {
      throw Error(row.where(), "this row is not id, xmin, ymin, xmax, ymax, frame, three flags of 0 or 1, and a label");
    }
    if (row.try_number(kLostColumn) == 0) table.add(row.row_offset(), convert_drone_row(row));
  }
  TableLayout layout = table.finish("frame,id,x,y,tags");
  layout.fps = stated_frame_rate(headerless);
  if (!layout.fps && !options.fps && !options.interval) {
    layout.fps = kDroneFps;
    warnings.push_back(fmt::format(
        "{}: read at the {} frames a second of the Stanford Drone videos; for others, give --fps", name, kDroneFps));
  }
  return layout;
}

}  // namespace crowdcheck::io
