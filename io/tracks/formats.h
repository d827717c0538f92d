// The recognisers of the recording formats, which the table kRecordingFormats lists. Each that returns an optional
// gives nothing for a text in another format.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/track_file.h"
#include "io/tracks/layout.h"

namespace crowdcheck::io {

// Returns the offsets of the first 200 lines that are not blank. Titles and comments may push a table down that far.
std::vector<size_t> opening_lines(const Source& source);

// Finds a header that names a column of times or frames. It may be in a comment or below a title.
std::optional<Layout> headed_layout(const std::shared_ptr<const Source>& source);

// Reads the frame rate from a comment such as "# framerate: 25 fps" above the rows.
std::optional<double> stated_frame_rate(const Layout& layout);

// Rows of numbers whose columns have no names yet.
struct BareTable {
  Layout layout;
  std::optional<SourcePosition> unknown_header;  // The line above, if it is words that could be headings.
};
std::optional<BareTable> find_bare_table(const std::shared_ptr<const Source>& source);

// Names the first columns of a bare table from a list such as "id,frame,x,y". Throws Error if there are too few.
Layout name_columns(Layout layout, const std::shared_ptr<const Source>& names);

// These formats are recognised by the shape of their rows.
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
