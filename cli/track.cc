// crowdcheck track: who is who among anonymous detections.
#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "io/files.h"
#include "io/report/recordings/track_report.h"
#include "io/track_csv.h"

namespace crowdcheck::cli {
namespace {

class TrackCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"track",
            "Link anonymous detections into tracks",
            {"detections.csv -o tracks.csv", "lidar.csv --unit mm --noise 0.15"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    table.add({"-o,--output", "FILE", "Where to write the tracks (standard output)"}, output_);
    table.begin_section("Tracking");
    table.add({"DETECTIONS", "", "A table of time,x,y, perhaps with vx,vy and sensor; - for standard input"}, path_);
    TrackerOptions& tracker = options_.tracker;
    table.add({"--noise", "METRES", "The standard deviation of a position along each axis (0.07)"}, tracker.noise);
    table.add({"--max-gap", "SECONDS", "How long someone may go unseen and keep their id (2)"}, tracker.max_gap);
    table.add({"--sensor-offset", "METRES", "By how much sensors disagree along each axis (0.1)"},
              tracker.sensor_offset);
    declare_track_options(table, options_);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    common_.apply();
    io::TrackReport report;
    report.version = CROWDCHECK_VERSION;
    if (output_ != "-") report.file = output_;
    report.tracks = io::track_detections(io::read_source(path_), options_, report.warnings);
    print_warnings(report.warnings);
    if (report.file || !common_.json) {
      write_output(output_, [&](const WritePiece& write) { io::write_track_csv(report.tracks, write); });
    }
    if (common_.json) print(io::to_json(report));
    return ExitCode::kDone;
  }

 private:
  CommonArguments common_;
  std::string path_;
  std::string output_ = "-";
  io::TrackOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_track_command() { return std::make_unique<TrackCommand>(); }

}  // namespace crowdcheck::cli
