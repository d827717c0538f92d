#include "io/tracks/formats/run_format.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/state_time.h"
#include "base/text/text.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::io {
namespace {

// Farther out, the fewest digits of a float could be a millimetre off for someone who reads them as a double.
constexpr double kSinglePrecisionLimitMetres = 4096;
constexpr size_t kMaxFloatCellBytes = 16;

}  // namespace

std::string coordinate_cell(double value) {
  if (std::abs(value) >= kSinglePrecisionLimitMetres) return fmt::format("{}", value);
  const auto single = static_cast<float>(value);
  return single == value ? fmt::format("{}", single) : fmt::format("{:#.17g}", value);
}

double read_coordinate(RowReader& row, size_t index, std::string_view name) {
  const double value = row.number(index, name);
  const bool is_float = std::abs(value) < kSinglePrecisionLimitMetres && row.cell(index).size() <= kMaxFloatCellBytes;
  return is_float ? row.single_precision(index, name) : value;
}

bool is_run_csv(const TableLayout& layout) {
  return std::ranges::all_of(kRunColumns, [&](std::string_view name) { return layout.find(name).has_value(); });
}

std::string join_tags(std::span<const std::string> tags) {
  std::string cell;
  for (const std::string& tag : tags) {
    if (!cell.empty()) cell += ' ';
    for (const char byte : tag) {
      if (byte == ' ' || byte == '\\') cell += '\\';
      cell += byte;
    }
  }
  return cell;
}

std::vector<std::string> split_tags(std::string_view cell) {
  std::vector<std::string> tags(1);
  for (size_t i = 0; i < cell.size(); ++i) {
    if (cell[i] == ' ') {
      tags.emplace_back();
      continue;
    }
    if (cell[i] == '\\' && i + 1 < cell.size()) ++i;
    tags.back() += cell[i];
  }
  std::erase(tags, "");
  return tags;
}

std::string states_heading(RunStateRange states) {
  return fmt::format("states=0:{}:{}", states.step, time_of_state(states.last, states.step));
}

std::optional<RunStateRange> find_state_range(const TableLayout& layout) {
  const auto column =
      std::ranges::find_if(layout.columns, [](const TableColumn& c) { return c.role.starts_with("states="); });
  if (column == layout.columns.end()) return std::nullopt;
  constexpr std::string_view kStart = "states=0:";
  const std::string_view range =
      column->role.starts_with(kStart) ? std::string_view(column->role).substr(kStart.size()) : "";
  const size_t colon = range.find(':');
  const double step = parse_number(range.substr(0, colon)).value_or(0);
  const double end = parse_number(range.substr(colon + 1)).value_or(-1);
  if (colon == std::string::npos || step < kStepRange.least || step > kStepRange.most || end < 0) {
    throw Error(column->where, "this heading must give the run's step and end in seconds, as in states=0:0.05:60");
  }
  if (end / step > kMaxEmptyFrames) {
    throw Error(column->where, fmt::format("a run with this heading may have at most {:.0f} states", kMaxEmptyFrames));
  }
  return RunStateRange{step, std::llround(end / step)};
}

std::vector<Frame> assemble_run_frames(std::span<const TrackRow> rows, RunStateRange states,
                                       const std::shared_ptr<const Source>& source) {
  std::vector<Frame> frames;
  auto row = rows.begin();
  for (int64_t state = 0; state <= states.last; ++state) {
    Frame& frame = frames.emplace_back(Frame{time_of_state(state, states.step), {}});
    for (; row != rows.end() && row->time == frame.time; ++row) frame.sightings.push_back(row->sighting);
  }
  if (row != rows.end()) {
    throw Error({source, row->offset},
                fmt::format("time {} is not among the header's {}", row->time, states_heading(states)));
  }
  return frames;
}

}  // namespace crowdcheck::io
