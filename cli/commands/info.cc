// The command `crowdcheck info`.
#include "app/recordings/info.h"
#include "cli/command.h"
#include "cli/console.h"
#include "options/shared_options.h"
#include "report/recordings/info_report.h"

namespace crowdcheck::cli {
namespace {

class InfoCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"info",
            "Say what was understood of a track file, a table of signals, a map or weights",
            {"tracks.csv", "corridor.txt --fps 16 --unit cm --json", "floor.wkt"}};
  }

  void declare(options::OptionTable& table) override {
    options::declare_settings(table, request_.settings, json_);
    table.add({"FILE", "", "Tracks, detections, signals, a map or weights; - for standard input"}, request_.path);
    options::declare_track_reading(table, request_.track_options);
  }

  ExitCode run(const Invocation& call) override {
    const std::variant<io::FileInfo, Weights> found = app::info(request_, call.context);
    if (const auto* weights = std::get_if<Weights>(&found)) {
      print(json_ ? report::weights_json(*weights, CROWDCHECK_VERSION) : report::weights_text(*weights));
    } else {
      print(json_ ? report::to_json(std::get<io::FileInfo>(found)) : report::to_text(std::get<io::FileInfo>(found)));
    }
    return ExitCode::kDone;
  }

 private:
  app::InfoRequest request_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_info_command() { return std::make_unique<InfoCommand>(); }

}  // namespace crowdcheck::cli
