#include "app/recordings/convert.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/common/outputs.h"
#include "io/files/files.h"
#include "io/files/inputs.h"

namespace crowdcheck::app {
namespace {

io::ExportFormat output_format_of(const ConvertRequest& request) {
  if (!request.format.empty()) return io::parse_export_format(request.format);
  if (request.output == "-") return io::ExportFormat::kCsv;
  if (const std::optional<io::ExportFormat> format = io::export_format_from_extension(request.output)) return *format;
  throw Error(fmt::format(
      "cannot tell the format of '{}'; end it in .csv, .sqlite or .txt, or give --format csv, jupedsim or petrack",
      request.output));
}

}  // namespace

report::ConvertReport convert(const ConvertRequest& request, JobContext& context) {
  apply(request.settings);
  const std::string& output = request.output;
  report::ConvertReport report = {CROWDCHECK_VERSION, output, output_format_of(request), {}, {}};
  const io::DecodingWarningScope decoding(report.warnings);
  const bool holds_map = io::format_holds_map(report.format);
  if (!request.map.empty() && !holds_map) {
    throw Error("--map is for JuPedSim SQLite; the other formats hold no floor plan");
  }

  const std::shared_ptr<const Source> source = io::read_source(request.tracks);
  if (io::looks_like_map(*source)) throw Error(fmt::format("{} is a map, and convert takes tracks", source->name));
  Tracks tracks = io::read_tracks(source, request.track_options, report.warnings);
  io::FloorMap map;
  if (!request.map.empty()) map = io::read_map(io::read_source(request.map));
  if (request.map.empty() && holds_map) map = io::read_embedded_map(source, report.warnings).value_or(map);
  const auto is_grouped = [](const TrackedPerson& person) { return !person.group.empty(); };
  const bool loses_groups = !io::format_holds_groups(report.format) && std::ranges::any_of(tracks.people, is_grouped);
  write_output(output, context, [&](const WritePiece& write) {
    report.exported = io::export_tracks(std::move(tracks), map, report.format, output, write, report.warnings);
  });
  if (loses_groups) report.warnings.push_back(fmt::format("{}: this format has no place for the groups", output));
  context.warn(report.warnings);
  return report;
}

}  // namespace crowdcheck::app
