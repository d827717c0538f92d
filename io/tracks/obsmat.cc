// Recognises the obsmat files of the BIWI walking pedestrians (Pellegrini et al. 2009): frame id x z y vx vz vy, in
// metres.
#include "io/files.h"
#include "io/tracks/formats.h"

namespace crowdcheck::io {

std::optional<Layout> obsmat_layout(const Layout& bare) {
  Table row = bare.rows();
  row.next();
  // The height and its rate are always zero, which sets these files apart from others with eight columns.
  if (row.size() != 8 || plain_id(row.cell(3)) != "0" || plain_id(row.cell(6)) != "0") return std::nullopt;
  // The velocities are left out: most of these files compute them from the next position.
  Layout layout = name_columns(bare, make_source("obsmat", "frame,id,x,z,y"));
  layout.interval = 0.4;
  return layout;
}

}  // namespace crowdcheck::io
