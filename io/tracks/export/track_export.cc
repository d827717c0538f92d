#include "io/tracks/export/track_export.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/text/text.h"
#include "io/files/delimited_text.h"
#include "io/tracks/export/numbered_tracks.h"
#include "io/tracks/export/run_csv.h"
#include "io/tracks/export/track_csv.h"
#include "io/tracks/export/walkable_area.h"

namespace crowdcheck::io {
namespace {

ExportSummary count_people_and_rows(const Tracks& tracks) {
  ExportSummary exported;
  std::vector<bool> seen(tracks.people.size());
  for (const Frame& frame : tracks.frames) {
    exported.rows += frame.sightings.size();
    for (const PersonSighting& sighting : frame.sightings) seen[static_cast<size_t>(sighting.person)] = true;
  }
  exported.people = static_cast<size_t>(std::count(seen.begin(), seen.end(), true));
  return exported;
}

// The arguments of export_tracks() that every writer is given.
struct ExportContext {
  const FloorMap& map;
  const std::string& file;
  const WriteBytes& write;
  Warnings& warnings;
};

ExportSummary export_csv(Tracks&& tracks, const ExportContext& context) {
  tracks.has_velocity ? write_run_csv(tracks, context.write) : write_recording_csv(tracks, context.write);
  return count_people_and_rows(tracks);
}

ExportSummary summary_of_numbered(NumberedTracks numbered) {
  ExportSummary exported = count_people_and_rows(numbered.tracks);
  exported.renamed = std::move(numbered.renamed);
  return exported;
}

ExportSummary export_jupedsim(Tracks&& tracks, const ExportContext& context) {
  NumberedTracks numbered = to_numbered_tracks(std::move(tracks), context.file, context.warnings);
  const std::vector<PolygonWithHoles> walkable =
      walkable_area_for_tracks(numbered.tracks, context.map, context.file, context.warnings);
  write_jupedsim(numbered, walkable, context.file, context.write);
  return summary_of_numbered(std::move(numbered));
}

ExportSummary export_petrack(Tracks&& tracks, const ExportContext& context) {
  NumberedTracks numbered = to_numbered_tracks(std::move(tracks), context.file, context.warnings);
  write_petrack(numbered, context.write);
  return summary_of_numbered(std::move(numbered));
}

struct ExportFormatEntry {
  ExportFormat format;
  std::string_view name;  // The value of --format.
  std::array<std::string_view, 2> extensions;
  bool holds_map;
  bool holds_groups;
  ExportSummary (*write)(Tracks&& tracks, const ExportContext& context);
};

constexpr auto kExportFormats = std::to_array<ExportFormatEntry>({
    {ExportFormat::kCsv, "csv", {".csv"}, false, true, export_csv},
    {ExportFormat::kJupedsim, "jupedsim", {".sqlite", ".sqlite3"}, true, false, export_jupedsim},
    {ExportFormat::kPetrack, "petrack", {".txt"}, false, false, export_petrack},
});

constexpr bool lists_every_format_in_order() {
  size_t index = 0;
  for (const ExportFormatEntry& entry : kExportFormats) {
    if (static_cast<size_t>(entry.format) != index++) return false;
  }
  return index == static_cast<size_t>(ExportFormat::kCount);
}
static_assert(lists_every_format_in_order());

const ExportFormatEntry& export_entry(ExportFormat format) { return kExportFormats.at(static_cast<size_t>(format)); }

}  // namespace

std::string_view export_format_name(ExportFormat format) { return export_entry(format).name; }

bool format_holds_map(ExportFormat format) { return export_entry(format).holds_map; }

bool format_holds_groups(ExportFormat format) { return export_entry(format).holds_groups; }

ExportFormat parse_export_format(const std::string& name) {
  std::vector<std::string_view> names;
  for (const ExportFormatEntry& entry : kExportFormats) {
    if (names.emplace_back(entry.name) == lower_case(name)) return entry.format;
  }
  throw Error(fmt::format("--format must be {} or {}, not {}", fmt::join(names.begin(), names.end() - 1, ", "),
                          names.back(), quote_for_message(name)));
}

std::optional<ExportFormat> export_format_from_extension(const std::string& path) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  for (const ExportFormatEntry& entry : kExportFormats) {
    if (!extension.empty() && std::ranges::count(entry.extensions, extension) > 0) return entry.format;
  }
  return std::nullopt;
}

ExportSummary export_tracks(Tracks tracks, const FloorMap& map, ExportFormat format, const std::string& file,
                            const WriteBytes& write, Warnings& warnings) {
  return export_entry(format).write(std::move(tracks), {map, file, write, warnings});
}

}  // namespace crowdcheck::io
