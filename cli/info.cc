// crowdcheck info: what was understood of a file.
#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "io/file_info.h"
#include "io/files.h"

namespace crowdcheck::cli {
namespace {

class InfoCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"info",
            "Say what was understood of a track file, a table of signals or a map",
            {"tracks.csv", "corridor.txt --fps 16 --unit cm --json", "floor.wkt"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    table.add({"FILE", "", "Tracks, detections, signals or a map; - for standard input"}, path_);
    declare_track_options(table, options_);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    common_.apply();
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
