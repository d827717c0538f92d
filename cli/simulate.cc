// crowdcheck simulate: one run, as a track file.
#include <fmt/core.h>

#include "base/clock.h"
#include "checker/options.h"
#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "io/report/simulation/simulate_report.h"
#include "io/run_csv.h"
#include "io/track_export.h"
#include "models/crowd_model.h"

namespace crowdcheck::cli {
namespace {

class SimulateCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"simulate",
            "Write one run of a scene as CSV, JuPedSim SQLite or PeTrack text",
            {"examples/corridor.yaml --duration 20 --run 17 -o run.csv",
             "examples/corridor.yaml --duration 5 --set model.noise=none"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    table.add({"--duration", "SECONDS", "How much of the run to write (the scene's duration)"}, duration_);
    table.add({"--run", "K", "The run's number, as check gives it (0)"}, run_);
    table.add({"--branches", "LIST", "Where the run changes its random numbers, as splitting gives it"}, branches_);
    table.add({"-o,--output", "FILE", "Where to write it (standard output)"}, output_);
    table.add({"--format", "NAME", "csv, jupedsim or petrack (jupedsim for a .sqlite file, else csv)"}, format_);
    scene_.declare(table);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    common_.apply();
    require_no_properties_at(scene_.path, "scene");
    validate();
    const io::TrackFormat format = chosen_format();
    Lineage run = run_;
    run.branches = parse_branches(branches_);
    Warnings warnings;
    const Scene scene = scene_.load(warnings);
    const std::optional<double> seconds = duration_ ? duration_ : scene.duration;
    if (!seconds) throw Error(fmt::format("{} has no duration; give one with --duration SECONDS", scene_.path));
    const std::unique_ptr<CrowdModel> model = make_model(scene, warnings);
    print_warnings(warnings);

    const int64_t last_state = last_state_by(*seconds, model->step());
    Warnings changes;
    write_output(output_, [&](const WritePiece& write) {
      if (format == io::TrackFormat::kCsv) return io::write_run_csv(*model, common_.seed, run, last_state, write);
      io::export_tracks(io::tracks_of_run(*model, common_.seed, run, last_state, [&] { write({}); }),
                        {scene.walls, scene.obstacles}, format, output_, write, changes);
    });
    print_warnings(changes);
    warnings.insert(warnings.end(), changes.begin(), changes.end());
    if (common_.json) print(io::to_json({common_.provenance(scene), run_, *seconds, output_, warnings}));
    return ExitCode::kDone;
  }

 private:
  // Scripts rely on CSV under names such as run.txt.
  [[nodiscard]] io::TrackFormat chosen_format() const {
    if (!format_.empty()) return io::track_format_named(format_);
    const bool is_database = io::track_format_of_extension(output_) == io::TrackFormat::kJupedsim;
    return is_database ? io::TrackFormat::kJupedsim : io::TrackFormat::kCsv;
  }

  void validate() const {
    if (duration_ && (*duration_ < kTimeRange.least || *duration_ > kTimeRange.most)) {
      throw Error(fmt::format("--duration must be from {} to {} seconds, not {}", kTimeRange.least, kTimeRange.most,
                              *duration_));
    }
    if (run_ >= checker::kMostRuns) throw Error(fmt::format("--run must be below {}", checker::kMostRuns));
    if (common_.json && output_ == "-") throw Error("--json takes standard output, so the run needs -o FILE");
  }

  CommonArguments common_;
  SceneArguments scene_;
  std::optional<double> duration_;
  uint64_t run_ = 0;
  std::string branches_;
  std::string format_;
  std::string output_ = "-";
};

}  // namespace

std::unique_ptr<Command> make_simulate_command() { return std::make_unique<SimulateCommand>(); }

}  // namespace crowdcheck::cli
