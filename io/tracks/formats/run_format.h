// The columns and cell encodings of a run's CSV file, which its writer and its reader share.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/tracks/tables/frame_assembly.h"
#include "io/tracks/tables/table_layout.h"

namespace crowdcheck::io {

inline constexpr std::array<std::string_view, 12> kRunColumns = {
    "time", "id", "x", "y", "vx", "vy", "group", "crowd", "tags", "radius", "arrived", "pressure"};

bool is_run_csv(const TableLayout& layout);

// A coordinate is a float, plus an origin if the scene is far from zero. A value near zero that is exactly a float is
// written with a float's few digits, and any other as a double. Either way it reads back exactly.
std::string coordinate_cell(double value);
double read_coordinate(RowReader& row, size_t index, std::string_view name);

// Tags are joined by blanks, with a backslash before each blank or backslash that is part of a tag.
std::string join_tags(std::span<const std::string> tags);
std::vector<std::string> split_tags(std::string_view cell);

// A state with nobody in it has no row. Where that would lose states, one more heading lists them: "states=0:0.05:60".
struct RunStateRange {
  double step = 0;
  int64_t last = 0;
};
std::string states_heading(RunStateRange states);

// The first throws Error for a malformed heading, and the second for a row whose time is not that of a state.
std::optional<RunStateRange> find_state_range(const TableLayout& layout);
std::vector<Frame> assemble_run_frames(std::span<const TrackRow> rows, RunStateRange states,
                                       const std::shared_ptr<const Source>& source);

}  // namespace crowdcheck::io
