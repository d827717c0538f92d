// Recognising the tabular formats. Each function gives nothing for a text that is not in its format.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/track_file.h"
#include "io/tracks/layout.h"

namespace crowdcheck::io {

// The offsets of the first lines that are not blank: as far down as titles and comments may push a table.
std::vector<size_t> opening_lines(const Source& source);

// A header that names a column of times or frames, perhaps in a comment or below a title.
std::optional<Layout> headed_layout(const std::shared_ptr<const Source>& source);

// From a comment such as "# framerate: 25 fps" above the rows.
std::optional<double> stated_frame_rate(const Layout& layout);

// Rows of numbers whose columns have no names yet.
struct BareTable {
  Layout layout;
  std::optional<SourcePosition> unknown_header;  // The line above, if it is words that could be headings.
};
std::optional<BareTable> find_bare_table(const std::shared_ptr<const Source>& source);

// Names the first columns of a bare table from a list such as "id,frame,x,y". Throws Error if there are too few.
Layout name_columns(Layout layout, const std::shared_ptr<const Source>& names);

// The formats that are known by the shape of their rows.
std::optional<Layout> obsmat_layout(const Layout& bare);
std::optional<Layout> thor_layout(const Layout& bare);
std::optional<Layout> frame_id_x_y_layout(const Layout& bare);
std::optional<Layout> atc_layout(const Layout& bare);

// These two throw Error if neither the file nor the options tell its unit.
std::optional<Layout> juelich_layout(const Layout& bare, const TrackOptions& options, Warnings& warnings);
std::optional<Layout> stanford_drone_layout(const Layout& bare, const TrackOptions& options, Warnings& warnings);

bool is_trajnet(const Source& source);
Layout trajnet_layout(const std::shared_ptr<const Source>& source, Warnings& warnings);  // Throws Error.

}  // namespace crowdcheck::io
