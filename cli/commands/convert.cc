// The command `crowdcheck convert`.
#include "app/recordings/convert.h"
#include "cli/command.h"
#include "cli/console.h"
#include "options/shared_options.h"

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

  void declare(options::OptionTable& table) override {
    options::declare_settings(table, request_.settings, json_);
    table.add({"TRACKS", "", "A track file in any format; - for standard input"}, request_.tracks);
    table.add({"-o,--output", "FILE", "Where to write the tracks: *.csv, *.sqlite or *.txt (standard output)"},
              request_.output);
    table.add({"--format", "NAME", "Format of the output: csv, jupedsim or petrack (by its extension)"},
              request_.format);
    table.add({"--map", "FILE", "Floor plan to store in JuPedSim SQLite (the input's own, or a box)"}, request_.map);
    options::declare_track_reading(table, request_.track_options);
  }

  ExitCode run(const Invocation& call) override {
    if (json_ && request_.output == "-") throw Error("--json takes standard output, so the tracks need -o FILE");
    const report::ConvertReport report = app::convert(request_, call.context);
    if (json_) print(report::to_json(report));
    return ExitCode::kDone;
  }

 private:
  app::ConvertRequest request_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace crowdcheck::cli
