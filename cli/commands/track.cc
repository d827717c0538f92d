// The command `crowdcheck track`.
#include "app/recordings/track.h"
#include "cli/command.h"
#include "cli/console.h"
#include "options/shared_options.h"

namespace crowdcheck::cli {
namespace {

class TrackCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"track",
            "Link anonymous detections into tracks",
            {"detections.csv -o tracks.csv", "lidar.csv --unit mm --noise 0.15"}};
  }

  void declare(options::OptionTable& table) override {
    options::declare_settings(table, request_.settings, json_);
    table.add({"-o,--output", "FILE", "Where to write the tracks (standard output)"}, request_.output);
    table.begin_section("Tracking");
    table.add({"DETECTIONS", "", "A table of time,x,y, perhaps with vx,vy and sensor; - for standard input"},
              request_.detections);
    TrackerOptions& tracker = request_.track_options.tracker;
    table.add({"--noise", "METRES", "Standard deviation of a detected position along each axis (0.07)"}, tracker.noise);
    table.add({"--max-gap", "SECONDS", "Longest time that someone may go unseen and keep their id (2)"},
              tracker.max_gap_seconds);
    table.add({"--sensor-offset", "METRES", "Distance by which sensors disagree along each axis (0.1)"},
              tracker.sensor_offset);
    options::declare_track_reading(table, request_.track_options);
  }

  ExitCode run(const Invocation& call) override {
    // The JSON holds the tracks, so it takes the place of the CSV on standard output.
    if (request_.output.value_or("-") == "-") request_.output = json_ ? std::nullopt : std::optional<std::string>("-");
    const report::TrackReport report = app::track(request_, call.context);
    if (json_) print(report::to_json(report));
    return ExitCode::kDone;
  }

 private:
  app::TrackRequest request_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_track_command() { return std::make_unique<TrackCommand>(); }

}  // namespace crowdcheck::cli
