#include "io/track_export.h"

#include <fmt/format.h>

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

// The arguments of export_tracks() that every writer is given.
struct ExportContext {
  const Map& map;
  const std::string& file;
  const WriteBytes& write;
  Warnings& warnings;
};

Exported export_csv(Tracks&& tracks, const ExportContext& context) {
  tracks.has_velocity ? write_run_csv(tracks, context.write) : write_recording_csv(tracks, context.write);
  return counts_of(tracks);
}

Exported summary_of_numbered(NumberedTracks numbered) {
  Exported exported = counts_of(numbered.tracks);
  exported.renamed = std::move(numbered.renamed);
  return exported;
}

Exported export_jupedsim(Tracks&& tracks, const ExportContext& context) {
  NumberedTracks numbered = number_tracks(std::move(tracks), context.file, context.warnings);
  const std::vector<Area> walkable = floor_under(numbered.tracks, context.map, context.file, context.warnings);
  write_jupedsim(numbered, walkable, context.file, context.write);
  return summary_of_numbered(std::move(numbered));
}

Exported export_petrack(Tracks&& tracks, const ExportContext& context) {
  NumberedTracks numbered = number_tracks(std::move(tracks), context.file, context.warnings);
  write_petrack(numbered, context.write);
  return summary_of_numbered(std::move(numbered));
}

struct ExportFormatEntry {
  TrackFormat format;
  std::string_view name;  // The value of --format.
  std::array<std::string_view, 2> extensions;
  bool holds_map;
  bool holds_groups;
  Exported (*write)(Tracks&& tracks, const ExportContext& context);
};

constexpr auto kExportFormats = std::to_array<ExportFormatEntry>({
    {TrackFormat::kCsv, "csv", {".csv"}, false, true, export_csv},
    {TrackFormat::kJupedsim, "jupedsim", {".sqlite", ".sqlite3"}, true, false, export_jupedsim},
    {TrackFormat::kPetrack, "petrack", {".txt"}, false, false, export_petrack},
});

constexpr bool lists_every_format_in_order() {
  size_t index = 0;
  for (const ExportFormatEntry& entry : kExportFormats) {
    if (static_cast<size_t>(entry.format) != index++) return false;
  }
  return index == static_cast<size_t>(TrackFormat::kCount);
}
static_assert(lists_every_format_in_order());

const ExportFormatEntry& export_entry(TrackFormat format) { return kExportFormats.at(static_cast<size_t>(format)); }

}  // namespace

std::string_view name_of(TrackFormat format) { return export_entry(format).name; }

bool format_holds_map(TrackFormat format) { return export_entry(format).holds_map; }

bool format_holds_groups(TrackFormat format) { return export_entry(format).holds_groups; }

TrackFormat track_format_named(const std::string& name) {
  std::vector<std::string_view> names;
  for (const ExportFormatEntry& entry : kExportFormats) {
    if (names.emplace_back(entry.name) == lower_case(name)) return entry.format;
  }
  throw Error(fmt::format("--format must be {} or {}, not {}", fmt::join(names.begin(), names.end() - 1, ", "),
                          names.back(), in_quotes(name)));
}

std::optional<TrackFormat> track_format_of_extension(const std::string& path) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  for (const ExportFormatEntry& entry : kExportFormats) {
    if (!extension.empty() && std::ranges::count(entry.extensions, extension) > 0) return entry.format;
  }
  return std::nullopt;
}

Exported export_tracks(Tracks tracks, const Map& map, TrackFormat format, const std::string& file,
                       const WriteBytes& write, Warnings& warnings) {
  return export_entry(format).write(std::move(tracks), {map, file, write, warnings});
}

}  // namespace crowdcheck::io
