#include "io/track_export.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/text.h"
#include "io/export/floor.h"
#include "io/export/numbered.h"
#include "io/run_csv.h"
#include "io/table.h"
#include "io/track_csv.h"

namespace crowdcheck::io {
namespace {

constexpr auto kTrackFormatNames = std::to_array<std::string_view>({"csv", "jupedsim", "petrack"});

Exported counts_of(const Tracks& tracks) {
  Exported exported;
  std::vector<bool> seen(tracks.people.size());
  for (const Frame& frame : tracks.frames) {
    exported.rows += frame.sightings.size();
    for (const Sighting& sighting : frame.sightings) seen[static_cast<size_t>(sighting.person)] = true;
  }
  exported.people = static_cast<size_t>(std::count(seen.begin(), seen.end(), true));
  return exported;
}

}  // namespace

std::string_view name_of(TrackFormat format) { return kTrackFormatNames[static_cast<size_t>(format)]; }

TrackFormat track_format_named(const std::string& name) {
  const auto* found = std::ranges::find(kTrackFormatNames, lower_case(name));
  if (found != kTrackFormatNames.end()) return static_cast<TrackFormat>(found - kTrackFormatNames.begin());
  throw Error(fmt::format("--format must be csv, jupedsim or petrack, not {}", in_quotes(name)));
}

std::optional<TrackFormat> track_format_of_extension(const std::string& path) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  if (extension == ".csv") return TrackFormat::kCsv;
  if (extension == ".sqlite" || extension == ".sqlite3") return TrackFormat::kJupedsim;
  if (extension == ".txt") return TrackFormat::kPetrack;
  return std::nullopt;
}

Exported export_tracks(Tracks tracks, const Map& map, TrackFormat format, const std::string& file,
                       const WriteBytes& write, Warnings& warnings) {
  if (format == TrackFormat::kCsv) {
    tracks.has_velocity ? write_run_csv(tracks, write) : write_recording_csv(tracks, write);
    return counts_of(tracks);
  }
  NumberedTracks numbered = number_tracks(std::move(tracks), file, warnings);
  if (format == TrackFormat::kPetrack) {
    write_petrack(numbered, write);
  } else {
    write_jupedsim(numbered, floor_under(numbered.tracks, map, file, warnings), file, write);
  }
  Exported exported = counts_of(numbered.tracks);
  exported.renamed = std::move(numbered.renamed);
  return exported;
}

}  // namespace crowdcheck::io
