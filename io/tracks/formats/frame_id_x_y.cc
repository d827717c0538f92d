// Recognises the four columns of the ETH/UCY forecasting benchmark and of TrajNet: frame, id, x and y. These files do
// not state their frame rate.
#include "io/files/files.h"
#include "io/tracks/formats/formats.h"

namespace crowdcheck::io {

std::optional<TableLayout> frame_id_x_y_layout(const TableLayout& headerless) {
  if (headerless.columns.size() != 4) return std::nullopt;
  return name_columns(headerless, make_source("the format", "frame,id,x,y"));
}

}  // namespace crowdcheck::io
