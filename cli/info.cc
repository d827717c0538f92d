// crowdcheck info: what was understood of a file.
#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "io/files.h"
#include "io/report/recordings/info_report.h"
#include "io/weights_info.h"
#include "models/learned/weights.h"

namespace crowdcheck::cli {
namespace {

class InfoCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"info",
            "Say what was understood of a track file, a table of signals, a map or weights",
            {"tracks.csv", "corridor.txt --fps 16 --unit cm --json", "floor.wkt"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    table.add({"FILE", "", "Tracks, detections, signals, a map or weights; - for standard input"}, path_);
    declare_track_options(table, options_);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    common_.apply();
    if (io::is_meant_as_weights(path_)) {
      const Weights weights = io::read_weights(path_);
      print(common_.json ? io::weights_json(weights, CROWDCHECK_VERSION) : io::weights_text(weights));
      return ExitCode::kDone;
    }
    io::FileInfo info = io::describe_file(io::read_source(path_), options_);
    info.version = CROWDCHECK_VERSION;
    print_warnings(info.warnings);
    print(common_.json ? io::to_json(info) : io::to_text(info));
    return ExitCode::kDone;
  }

 private:
  CommonArguments common_;
  std::string path_;
  io::TrackOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_info_command() { return std::make_unique<InfoCommand>(); }

}  // namespace crowdcheck::cli
