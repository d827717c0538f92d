#include "io/tracks/tables/frame_assembly.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "io/files/delimited_text.h"
#include "io/tracks/tables/time_column.h"

namespace crowdcheck::io {
namespace {

void renumber_by_first_appearance(std::vector<TrackRow>& rows, std::vector<TrackedPerson>& people) {
  std::vector<int> new_number(people.size(), -1);
  std::vector<TrackedPerson> ordered;
  for (TrackRow& row : rows) {
    const auto old = static_cast<size_t>(row.sighting.person);
    if (new_number[old] < 0) {
      new_number[old] = static_cast<int>(ordered.size());
      ordered.push_back(std::move(people[old]));
    }
    row.sighting.person = new_number[old];
  }
  people = std::move(ordered);
}

template <typename Key>
void sort_rows_by(std::vector<TrackRow>& rows, Key key) {
  if (!std::ranges::is_sorted(rows, {}, key)) std::ranges::sort(rows, {}, key);
}

}  // namespace

void RowsWithoutPosition::add(const SourcePosition& where) {
  if (count_++ == 0) first_ = where;
}

void RowsWithoutPosition::add_warning(Warnings& warnings) const {
  if (count_ == 0) return;
  warnings.push_back(fmt::format("{}:{}: rows without a position are left out ({} in all)", first_.source->name,
                                 first_.line(), count_));
}

void sort_rows(std::vector<TrackRow>& rows, std::vector<TrackedPerson>& people,
               const std::shared_ptr<const Source>& source) {
  sort_rows_by(rows, [](const TrackRow& row) { return std::pair(row.time, row.offset); });
  renumber_by_first_appearance(rows, people);
  sort_rows_by(rows, [](const TrackRow& row) { return std::tuple(row.time, row.sighting.person, row.offset); });

  const auto repeats = [&](const TrackRow& first, const TrackRow& second) {
    if (first.time != second.time || first.sighting.person != second.sighting.person) return false;
    if (first.sighting.position == second.sighting.position) return true;
    throw Error({source, second.offset},
                fmt::format("id {} is in two places at one time, here and on line {}",
                            quote_for_message(people[static_cast<size_t>(first.sighting.person)].id),
                            SourcePosition{source, first.offset}.line()));
  };
  rows.erase(std::unique(rows.begin(), rows.end(), repeats), rows.end());
}

std::vector<Frame> assemble_frames(std::span<const TrackRow> rows, double interval,
                                   const std::shared_ptr<const Source>& source, double max_step_seconds) {
  std::vector<Frame> frames;
  double empty_frames = 0;
  for (auto row = rows.begin(); row != rows.end();) {
    const double time = row->time;
    if (!frames.empty()) {
      const double before = frames.back().time;
      // A sample that is up to half an interval late does not mean that one was skipped.
      const double skipped =
          time - before <= max_step_seconds ? 0 : std::max(0.0, std::ceil((time - before) / interval - 1.501));
      empty_frames += skipped;
      if (empty_frames > kMaxEmptyFrames) {
        throw Error(
            {source, row->offset},
            fmt::format("the time jumps from {} s to {} s, which makes more than {:.0f} skipped samples of {} s; "
                        "mend the time or split the file",
                        before, time, kMaxEmptyFrames, interval));
      }
      for (int k = 1; k <= static_cast<int>(skipped); ++k) {
        frames.push_back({without_rounding_noise(before + k * interval, std::abs(before) + k * interval), {}});
      }
    }
    const auto end = std::find_if(row, rows.end(), [&](const TrackRow& other) { return other.time != time; });
    Frame& frame = frames.emplace_back(Frame{time, {}});
    frame.sightings.reserve(static_cast<size_t>(end - row));
    for (; row != end; ++row) frame.sightings.push_back(row->sighting);
  }
  return frames;
}

}  // namespace crowdcheck::io
