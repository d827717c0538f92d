// Recognises the four columns of the ETH/UCY forecasting benchmark and of TrajNet: frame, id, x and y. These files do
// not state their frame rate.
#include "io/files.h"
#include "io/tracks/formats.h"

namespace crowdcheck::io {

std::optional<Layout> frame_id_x_y_layout(const Layout& bare) {
  if (bare.columns.size() != 4) return std::nullopt;
  return name_columns(bare, make_source("the format", "frame,id,x,y"));
}

}  // namespace crowdcheck::io
