// Writes tracks in the formats that other tools read.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/maps/map_file.h"
#include "models/recordings/tracks.h"

namespace crowdcheck::io {

// Each format has one row in the table kExportFormats. kCount is the number of formats.
enum class ExportFormat { kCsv, kJupedsim, kPetrack, kCount };

std::string_view export_format_name(ExportFormat format);

// Whether the format has a place for a floor plan, and for people's groups.
bool format_holds_map(ExportFormat format);
bool format_holds_groups(ExportFormat format);

// Throws Error, as for the value of --format, if it is none of the names.
ExportFormat parse_export_format(const std::string& name);

std::optional<ExportFormat> export_format_from_extension(const std::string& path);

// Receives the output in pieces. It is also called with an empty text at times, so that it can stop the work by
// throwing.
using WriteBytes = std::function<void(std::string_view)>;

// Each id that was not a whole number, and the number that replaced it.
using RenamedIds = std::vector<std::pair<std::string, int64_t>>;

struct ExportSummary {
  size_t people = 0;
  size_t rows = 0;
  RenamedIds renamed;
};

// `map` is used only by a format that holds one, and `file` only in messages. Warns of whatever the format forced to
// change. Throws Error.
ExportSummary export_tracks(Tracks tracks, const FloorMap& map, ExportFormat format, const std::string& file,
                            const WriteBytes& write, Warnings& warnings);

}  // namespace crowdcheck::io
