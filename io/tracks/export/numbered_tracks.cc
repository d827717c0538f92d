#include "io/tracks/export/numbered_tracks.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "io/files/delimited_text.h"
#include "io/tracks/tables/resampling.h"
#include "io/tracks/tables/time_column.h"

namespace crowdcheck::io {
namespace {

constexpr double kFrameTolerance = 0.02;      // A fraction of a frame. Times are often written with few digits.
constexpr double kMaxFirstFrameNumber = 1e6;  // JuPedSim lists every frame from 0.

// "007" and "+7" are names, since they would not read back as they are.
std::optional<int64_t> id_as_number(const std::string& id) {
  int64_t number = 0;
  std::from_chars(id.data(), id.data() + id.size(), number);
  return std::to_string(number) == id ? std::optional(number) : std::nullopt;
}

void assign_numeric_ids(NumberedTracks& numbered) {
  std::set<int64_t> taken;
  for (const TrackedPerson& person : numbered.tracks.people) {
    if (const std::optional<int64_t> number = id_as_number(person.id)) taken.insert(*number);
  }
  int64_t next = 1;
  for (const TrackedPerson& person : numbered.tracks.people) {
    const std::optional<int64_t> number = id_as_number(person.id);
    while (taken.contains(next)) ++next;
    if (!number) numbered.renamed.emplace_back(person.id, next);
    numbered.ids.push_back(number ? *number : next++);
  }
}

std::string renaming_warning(const RenamedIds& renamed, const std::string& file) {
  constexpr size_t kMaxShown = 12;
  std::vector<std::string> shown;
  for (const auto& [name, id] : std::span(renamed).first(std::min(renamed.size(), kMaxShown))) {
    shown.push_back(fmt::format("{} is {}", quote_for_message(name), id));
  }
  const std::string rest =
      renamed.size() > kMaxShown ? fmt::format(", and so on; the file lists all {}", renamed.size()) : "";
  return fmt::format("{}: ids in this format are whole numbers, so {}{}", file, fmt::join(shown, ", "), rest);
}

bool is_on_frame(double seconds, double interval) {
  return std::abs(seconds / interval - std::round(seconds / interval)) <= kFrameTolerance;
}

bool has_fixed_frame_rate(const Tracks& tracks) {
  double before = -INFINITY;
  return std::ranges::all_of(tracks.frames, [&](const Frame& frame) {
    const bool is_apart = frame.time - std::exchange(before, frame.time) > tracks.interval / 2;
    return is_apart && is_on_frame(frame.time - tracks.frames.front().time, tracks.interval);
  });
}

// Anyone who is in two consecutive frames is interpolated between them.
void resample_to_fixed_rate(Tracks& tracks, const std::string& file) {
  std::vector<TrackRow> rows;
  double max_step_seconds = 0;
  const Frame* before = nullptr;
  for (const Frame& frame : tracks.frames) {
    for (const PersonSighting& sighting : frame.sightings) rows.push_back({frame.time, sighting});
    if (before != nullptr) max_step_seconds = std::max(max_step_seconds, frame.time - before->time);
    before = &frame;
  }
  tracks.interval = resample_rows(rows, tracks.people.size(), max_step_seconds);
  if (tracks.interval == 0 || rows.empty()) {
    throw Error(fmt::format("cannot write '{}': the format needs a frame rate, and these times have none", file));
  }
  tracks.frames.clear();
  for (const TrackRow& row : rows) {
    if (tracks.frames.empty() || tracks.frames.back().time != row.time) tracks.frames.push_back({row.time, {}});
    tracks.frames.back().sightings.push_back(row.sighting);
  }
}

void assign_frame_numbers(NumberedTracks& numbered, const std::string& file, Warnings& warnings) {
  Tracks& tracks = numbered.tracks;
  if (tracks.interval == 0) tracks.interval = 1;
  if (!has_fixed_frame_rate(tracks)) {
    resample_to_fixed_rate(tracks, file);
    warnings.push_back(fmt::format("{}: the format has a fixed frame rate, so positions are interpolated every {} s",
                                   file, tracks.interval));
  }
  numbered.fps = without_rounding_noise(1 / tracks.interval, 1000 / tracks.interval);
  const double first = tracks.frames.front().time;
  const bool keeps_origin =
      first >= 0 && first * numbered.fps <= kMaxFirstFrameNumber && is_on_frame(first, tracks.interval);
  if (!keeps_origin) warnings.push_back(fmt::format("{}: frame 0 is the time {} s", file, first));
  const int64_t start = keeps_origin ? std::llround(first / tracks.interval) : 0;
  for (const Frame& frame : tracks.frames) {
    numbered.frame_numbers.push_back(start + std::llround((frame.time - first) / tracks.interval));
  }
}

}  // namespace

NumberedTracks to_numbered_tracks(Tracks tracks, const std::string& file, Warnings& warnings) {
  if (tracks.people.empty()) throw Error(fmt::format("cannot write '{}': nobody is ever in view", file));
  NumberedTracks numbered;
  numbered.tracks = std::move(tracks);
  assign_numeric_ids(numbered);
  if (!numbered.renamed.empty()) warnings.push_back(renaming_warning(numbered.renamed, file));
  assign_frame_numbers(numbered, file, warnings);
  return numbered;
}

}  // namespace crowdcheck::io
