// The recognisers of the recording formats, which the table kRecordingFormats in format_detection.cc lists. Each that
// returns an optional gives nothing for a text in another format.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/tracks/tables/table_layout.h"
#include "io/tracks/track_file.h"

namespace crowdcheck::io {

// Returns the offsets of the first 200 lines that are not blank. Titles and comments may push a table down that far.
std::vector<size_t> leading_line_offsets(const Source& source);

// Finds a header that names a column of times or frames. It may be in a comment or below a title.
std::optional<TableLayout> layout_from_header(const std::shared_ptr<const Source>& source);

// Returns the layout of arrays in memory, from their headings. Throws Error.
TableLayout layout_of_arrays(const std::shared_ptr<const Source>& source);

// Reads the frame rate from a comment such as "# framerate: 25 fps" above the rows.
std::optional<double> stated_frame_rate(const TableLayout& layout);

// Rows of numbers whose columns have no names yet.
struct HeaderlessTable {
  TableLayout layout;
  std::optional<SourcePosition> unknown_header;  // The line above, if it is words that could be headings.
};
std::optional<HeaderlessTable> find_headerless_table(const std::shared_ptr<const Source>& source);

// Names the first columns of a table from a list such as "id,frame,x,y". Throws Error if the table has too few.
TableLayout name_columns(TableLayout layout, const std::shared_ptr<const Source>& names);

// These formats are recognised by the shape of their rows.
std::optional<TableLayout> obsmat_layout(const TableLayout& headerless);
std::optional<TableLayout> thor_layout(const TableLayout& headerless);
std::optional<TableLayout> frame_id_x_y_layout(const TableLayout& headerless);
std::optional<TableLayout> atc_layout(const TableLayout& headerless);

// These two throw Error if neither the file nor the options tell its unit.
std::optional<TableLayout> juelich_layout(const TableLayout& headerless, const TrackOptions& options,
                                          Warnings& warnings);
std::optional<TableLayout> stanford_drone_layout(const TableLayout& headerless, const TrackOptions& options,
                                                 Warnings& warnings);

bool is_trajnet(const Source& source);
TableLayout trajnet_layout(const std::shared_ptr<const Source>& source, Warnings& warnings);  // Throws Error.

}  // namespace crowdcheck::io
