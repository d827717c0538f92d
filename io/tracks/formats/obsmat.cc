// Recognises the obsmat files of the BIWI walking pedestrians (Pellegrini et al. 2009): frame id x z y vx vz vy, in
// metres.
#include "io/files/files.h"
#include "io/tracks/formats/formats.h"

namespace crowdcheck::io {

std::optional<TableLayout> obsmat_layout(const TableLayout& headerless) {
  RowReader row = headerless.rows();
  row.next();
  // The height and its rate are always zero, which sets these files apart from others with eight columns.
  if (row.size() != 8 || normalise_id(row.cell(3)) != "0" || normalise_id(row.cell(6)) != "0") return std::nullopt;
  // The velocities are left out: most of these files compute them from the next position.
  TableLayout layout = name_columns(headerless, make_source("obsmat", "frame,id,x,z,y"));
  layout.interval = 0.4;
  return layout;
}

}  // namespace crowdcheck::io
