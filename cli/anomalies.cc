// crowdcheck anomalies: who behaves unlike the people that the detector learned from.
#include <fmt/core.h>

#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "io/anomaly_report.h"
#include "io/files.h"
#include "io/weights_info.h"
#include "io/weights_origin.h"

namespace crowdcheck::cli {
namespace {

class AnomaliesCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"anomalies",
            "Rank the people of a recording by how unfamiliar their behaviour is",
            {"tracks.csv", "obsmat.txt --at 647", "tuesday.csv --detector monday.safetensors --threshold 0.995"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    table.begin_section("Anomalies");
    table.add({"TRACKS", "", "A file of tracks or detections; - for standard input"}, path_);
    table.add({"--detector", "FILE", "Weights from `train detector` (library:detector)"}, detector_);
    table.add({"--threshold", "SCORE", fmt::format("Flag the windows that score more ({})", threshold_)}, threshold_);
    table.add({"--top", "N", "List so many people (20, or all with --json)"}, top_);
    table.add({"--at", "SECONDS", "Only the windows that end at this time (the whole recording)"}, options_.until);
    declare_track_options(table, options_);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    common_.apply();
    if (threshold_ <= 0 || threshold_ >= 1) {
      throw Error(fmt::format("--threshold must be above 0 and below 1, not {}", threshold_));
    }
    const sensing::Detector detector(detector_.empty() ? nullptr
                                                       : std::make_shared<const Weights>(io::read_weights(detector_)));
    io::AnomalyReport report;
    report.version = CROWDCHECK_VERSION;
    report.weights = io::identify(detector.weights());
    report.threshold = threshold_;
    report.top = top_;
    const Tracks tracks = io::read_tracks(io::read_source(path_), options_, report.warnings);
    std::span<const Frame> frames = tracks.frames;
    report.people = tracks.people.size();
    if (options_.until) {
      frames = frames.subspan(io::frame_at(tracks, options_.until, path_), 1);
      report.time = frames.front().time;
      report.people = frames.front().sightings.size();
    }
    report.ranking = sensing::rank_people(detector, tracks, frames, threshold_);
    if (report.ranking.empty()) {
      report.warnings.push_back(
          fmt::format("{}: nobody has been in view for the {:.1f} s of a window", path_, sensing::kWindowSeconds));
    }
    print_warnings(report.warnings);
    print(common_.json ? io::to_json(report) : io::to_text(report, wants_colour()));
    return ExitCode::kDone;
  }

 private:
  CommonArguments common_;
  std::string path_;
  std::string detector_;
  double threshold_ = sensing::kUsualAnomalyThreshold;
  std::optional<uint64_t> top_;
  io::TrackOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_anomalies_command() { return std::make_unique<AnomaliesCommand>(); }

}  // namespace crowdcheck::cli
