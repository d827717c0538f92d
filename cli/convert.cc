// crowdcheck convert: tracks from one format to another.
#include <fmt/core.h>

#include <algorithm>

#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "io/files.h"
#include "io/report/recordings/convert_report.h"
#include "io/track_file.h"

namespace crowdcheck::cli {
namespace {

class ConvertCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"convert",
            "Write a track file as CSV, JuPedSim SQLite or PeTrack text",
            {"trajectories.sqlite -o tracks.csv", "tracks.csv --map floor.wkt -o tracks.sqlite",
             "annotations.txt --scale 0.04 --format petrack"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    table.add({"TRACKS", "", "A track file in any format; - for standard input"}, path_);
    table.add({"-o,--output", "FILE", "Where to write it: .csv, .sqlite or .txt (standard output)"}, output_);
    table.add({"--format", "NAME", "csv, jupedsim or petrack (by the extension)"}, format_);
    table.add({"--map", "FILE", "The floor plan, for JuPedSim SQLite (the input's own, or a box)"}, map_);
    declare_track_options(table, options_);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    common_.apply();
    io::ConvertReport report = {CROWDCHECK_VERSION, output_, chosen_format(), {}, {}};
    if (common_.json && output_ == "-") throw Error("--json takes standard output, so the tracks need -o FILE");
    const bool holds_map = io::format_holds_map(report.format);
    if (!map_.empty() && !holds_map) throw Error("--map is for JuPedSim SQLite; the other formats hold no floor plan");

    const std::shared_ptr<const Source> source = io::read_source(path_);
    if (io::is_meant_as_map(*source)) throw Error(fmt::format("{} is a map, and convert takes tracks", source->name));
    Tracks tracks = io::read_tracks(source, options_, report.warnings);
    io::Map map;
    if (!map_.empty()) map = io::read_map(io::read_source(map_));
    if (map_.empty() && holds_map) map = io::map_in_recording(source, report.warnings).value_or(map);
    const auto is_grouped = [](const TrackedPerson& person) { return !person.group.empty(); };
    const bool loses_groups = !io::format_holds_groups(report.format) && std::ranges::any_of(tracks.people, is_grouped);
    write_output(output_, [&](const WritePiece& write) {
      report.exported = io::export_tracks(std::move(tracks), map, report.format, output_, write, report.warnings);
    });
    if (loses_groups) report.warnings.push_back(fmt::format("{}: this format has no place for the groups", output_));
    print_warnings(report.warnings);
    if (common_.json) print(io::to_json(report));
    return ExitCode::kDone;
  }

 private:
  [[nodiscard]] io::TrackFormat chosen_format() const {
    if (!format_.empty()) return io::track_format_named(format_);
    if (output_ == "-") return io::TrackFormat::kCsv;
    if (const std::optional<io::TrackFormat> format = io::track_format_of_extension(output_)) return *format;
    throw Error(fmt::format(
        "cannot tell the format of '{}'; end it in .csv, .sqlite or .txt, or give --format csv, jupedsim or petrack",
        output_));
  }

  CommonArguments common_;
  std::string path_;
  std::string output_ = "-";
  std::string format_;
  std::string map_;
  io::TrackOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace crowdcheck::cli
